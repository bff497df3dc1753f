#include "lockstep/sim/engine/fatal_signals.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstring>

#include "lockstep/sim/engine/engine.hpp"

namespace lockstep::detail {
namespace {

constexpr std::size_t handler_stack_bytes = std::size_t{1} << 16;
constexpr unsigned handler_patience_s = 3;

std::array<struct sigaction, NSIG> earlier_actions;

// NOLINTNEXTLINE(bugprone-signal-handler): the process is lost anyway.
void on_fatal_signal(int signal) {
  sigaction(signal, &earlier_actions[signal], nullptr);
  // Words take memory, and the crash may have left the allocator locked.
  alarm(handler_patience_s);
  if (const std::string step = Engine::step_in_progress(); !step.empty()) {
    const std::string line =
        fmt::format("lockstep: {}: the node program crashed: {}\n", step, strsignal(signal));
    [[maybe_unused]] const auto written = write(STDERR_FILENO, line.data(), line.size());
  }
  alarm(0);
  std::raise(signal);
}

}  // namespace

void name_crashing_nodes() {
  // A stack that has overflowed has no room for a handler. This one is never freed.
  static auto* const memory = new std::byte[handler_stack_bytes];
  const stack_t stack{memory, 0, handler_stack_bytes};
  sigaltstack(&stack, nullptr);
  struct sigaction action {};
  action.sa_handler = on_fatal_signal;
  action.sa_flags = SA_ONSTACK;
  for (const int signal : {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT}) {
    struct sigaction earlier {};
    sigaction(signal, &action, &earlier);
    if (earlier.sa_handler != on_fatal_signal) earlier_actions[signal] = earlier;
  }
}

}  // namespace lockstep::detail
