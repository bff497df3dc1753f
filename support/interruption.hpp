// A request to end searches early, with the best that they have. It is one for the whole process.
#pragma once

#include <atomic>

namespace lockstep::detail {

/// While one exists, requests are taken.
class Interruptible {
 public:
  Interruptible();
  Interruptible(const Interruptible&) = delete;
  Interruptible& operator=(const Interruptible&) = delete;
  ~Interruptible();
};

/// Safe in a signal handler. False if nothing takes the request, or if there was one already.
bool request_stop();
bool stop_requested();

/// Gives up all work, for a program that goes on after Ctrl-C. Safe in a signal handler. Until it
/// is taken back, every long loop throws at its next call of throw_if_cancelled.
void set_cancelled(bool cancelled);

extern std::atomic<bool> is_cancelled;
[[noreturn]] void throw_cancelled();
inline void throw_if_cancelled() {
  if (is_cancelled.load(std::memory_order_relaxed)) [[unlikely]] {
    throw_cancelled();
  }
}

}  // namespace lockstep::detail
