#include "lockstep/cli/terminal.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <ctime>
#include <stdexcept>
#include <string>

#include "lockstep/support/interruption.hpp"

namespace lockstep::detail {

namespace {

bool is_output_taken = false;

[[noreturn]] void fail_to_write() {
  if (errno == EPIPE) end_as_unread();
  throw std::runtime_error("cannot write to standard output");
}

std::string harmless_line(std::string_view text) {
  std::string line;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const auto byte = static_cast<unsigned char>(text[at]);
    const auto next = static_cast<unsigned char>(at + 1 < text.size() ? text[at + 1] : 0);
    if (byte == 0xc2 && next >= 0x80 && next < 0xa0) {
      line += fmt::format("\\u{:04x}", next);
      ++at;
    } else if ((byte < ' ' && byte != '\n' && byte != '\t') || byte == 0x7f) {
      line += fmt::format("\\x{:02x}", byte);
    } else {
      line += text[at];
    }
  }
  return line + '\n';
}

void on_interrupt(int signal) {
  // Some programs pass a signal on twice, to a process and to its group.
  constexpr std::int64_t echo_ns = 500'000'000;
  static std::atomic<std::int64_t> asked_at_ns = 0;
  timespec time{};
  clock_gettime(CLOCK_MONOTONIC, &time);
  const std::int64_t now_ns = time.tv_sec * 1'000'000'000 + time.tv_nsec;
  if (request_stop()) asked_at_ns = now_ns;
  if (stop_requested() && now_ns - asked_at_ns < echo_ns) return;
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

}  // namespace

void catch_interrupts() {
  for (const int signal : {SIGINT, SIGTERM}) {
    if (std::signal(signal, on_interrupt) == SIG_IGN) std::signal(signal, SIG_IGN);
  }
}

void prepare_streams() {
  // Opened the wrong way round, so that using one fails as it did while it was closed.
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (fcntl(stream, F_GETFD) < 0) open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
  }
  std::signal(SIGXFSZ, SIG_IGN);
  std::signal(SIGPIPE, SIG_IGN);
}

void leave_output_to_file() { is_output_taken = true; }

void end_as_unread() {
  std::signal(SIGPIPE, SIG_DFL);
  std::raise(SIGPIPE);
}

void write_output(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), is_output_taken ? stderr : stdout) != text.size())
    fail_to_write();
}

void flush_output() {
  if (std::fflush(stdout) != 0) fail_to_write();
}

void say_line(std::string_view line) { write_output(harmless_line(line)); }

void remark(std::string_view line) {
  const std::string text = harmless_line(line);
  std::fwrite(text.data(), 1, text.size(), stderr);
}

}  // namespace lockstep::detail
