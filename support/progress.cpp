#include "lockstep/support/progress.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cstdio>
#include <future>
#include <utility>

#include "lockstep/support/parallel_for.hpp"

namespace lockstep::detail {

Progress::Progress(bool enabled) : enabled_(enabled), on_terminal_(isatty(STDERR_FILENO) != 0) {}

void Progress::show(std::string_view status) {
  if (!due()) return;
  if (listener_) {
    listener_(status);
    next_due_ = clock_.seconds() + 0.005;
    return;
  }
  clear();
  const double now = clock_.seconds();
  // Not fmt::print, which throws where standard error is closed or full.
  std::fputs(fmt::format("[{:.0f} s] {}{}", now, status, on_terminal_ ? "" : "\n").c_str(), stderr);
  line_showing_ = on_terminal_;
  // A log keeps every line, so it gets fewer, and fewer still on a long run.
  next_due_ = now + (on_terminal_ ? 0.2 : 3 + now / 20);
}

void Progress::show_during(std::string_view status, const std::function<void()>& work) {
  if (!enabled_ || !threads_allowed()) return work();
  std::future<void> running = std::async(std::launch::async, work);
  while (running.wait_for(std::chrono::milliseconds(200)) != std::future_status::ready)
    show(status);
  running.get();
}

void Progress::clear() {
  if (std::exchange(line_showing_, false)) std::fputs("\r\x1b[K", stderr);
}

}  // namespace lockstep::detail
