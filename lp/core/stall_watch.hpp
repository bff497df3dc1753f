#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <limits>

namespace lockstep::lp::detail {

/// Notices when single precision has given all it can: twice the rounds no longer narrow the gap.
class StallWatch {
 public:
  bool stalled(std::uint64_t round, double gap) {
    narrowest_ = std::min(narrowest_, gap);
    if (!std::has_single_bit(round)) return false;
    const bool narrowed = narrowest_ > 0 && narrowest_ < 0.9 * at_half_time_;
    at_half_time_ = narrowest_;
    return round >= patience && !narrowed;
  }

 private:
  static constexpr std::uint64_t patience = 512;
  double narrowest_ = std::numeric_limits<double>::infinity();
  double at_half_time_ = narrowest_;
};

}  // namespace lockstep::lp::detail
