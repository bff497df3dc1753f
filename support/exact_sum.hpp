#pragma once

#include <array>
#include <cstdint>
#include <span>

namespace lockstep::detail {

/// Adds doubles that are not negative without rounding, so that the total is the same however the
/// terms are ordered or shared between ranks.
class ExactSum {
 public:
  void add(double term);

  /// The total, rounded towards zero.
  double value() const;

  /// The fixed-point digits. Adding two sums' digits place by place adds the sums.
  std::span<std::uint64_t> digits() {
    carry();
    return digits_;
  }

 private:
  void carry();

  std::array<std::uint64_t, 70> digits_{};
  std::uint32_t terms_since_carry_ = 0;
};

}  // namespace lockstep::detail
