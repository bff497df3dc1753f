#pragma once

#include <algorithm>
#include <chrono>
#include <cmath>

namespace lockstep::detail {

/// So many seconds from now. An infinite one never reads the clock.
class Deadline {
 public:
  Deadline() = default;
  explicit Deadline(double seconds)
      : seconds_(std::max(seconds, 0.0)), start_(exists() ? Clock::now() : Clock::time_point()) {}

  bool exists() const { return seconds_ != HUGE_VAL; }
  double seconds_left() const {
    if (!exists()) return seconds_;
    return std::max(0.0, seconds_ - std::chrono::duration<double>(Clock::now() - start_).count());
  }
  bool passed() const { return seconds_left() == 0; }
  /// Of one that exists: from 0 to 1.
  double share_used() const { return seconds_ == 0 ? 1 : 1 - seconds_left() / seconds_; }
  /// The end of this share of the time that is left.
  Deadline part(double share) const {
    return exists() ? Deadline(std::min(share, 1.0) * seconds_left()) : *this;
  }

 private:
  using Clock = std::chrono::steady_clock;

  double seconds_ = HUGE_VAL;
  Clock::time_point start_;
};

}  // namespace lockstep::detail
