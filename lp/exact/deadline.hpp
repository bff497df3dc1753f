#pragma once

#include <chrono>

namespace lockstep::lp::detail {

/// Counts in floating point, so that an infinite limit needs no special case.
class Deadline {
 public:
  explicit Deadline(double seconds) : seconds_(seconds) {}

  double seconds_left() const {
    return seconds_ - std::chrono::duration<double>(Clock::now() - start_).count();
  }
  bool passed() const { return seconds_left() <= 0; }

 private:
  using Clock = std::chrono::steady_clock;

  Clock::time_point start_ = Clock::now();
  double seconds_;
};

}  // namespace lockstep::lp::detail
