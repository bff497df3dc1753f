#include "lockstep/support/exact_sum.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "lockstep/support/hash.hpp"

namespace lockstep::detail {
namespace {

// Each word holds a 32-bit digit, and so has room for 2^31 terms between carries.
constexpr unsigned digit_bits = 32;
constexpr std::uint64_t digit_mask = 0xffffffff;
constexpr int least_exponent = -1074;

}  // namespace

void ExactSum::add(double term) {
  const auto bits = std::bit_cast<std::uint64_t>(term);
  const std::uint64_t exponent = (bits >> 52) & 0x7ff;
  const std::uint64_t hidden_bit = exponent == 0 ? 0 : std::uint64_t{1} << 52;
  const std::uint64_t position = std::max<std::uint64_t>(exponent, 1) - 1;
  Uint128 shifted = Uint128{(bits << 12 >> 12) | hidden_bit} << (position % digit_bits);
  for (std::size_t place = position / digit_bits; shifted != 0; shifted >>= digit_bits) {
    digits_[place++] += static_cast<std::uint64_t>(shifted) & digit_mask;
  }
  if (++terms_since_carry_ == 1U << 31) carry();
}

void ExactSum::carry() {
  for (std::size_t place = 0; place + 1 < digits_.size(); ++place) {
    digits_[place + 1] += digits_[place] >> digit_bits;
    digits_[place] &= digit_mask;
  }
  terms_since_carry_ = 0;
}

double ExactSum::value() const {
  ExactSum sum = *this;
  sum.carry();
  std::size_t top = digits_.size() - 1;
  while (top > 2 && sum.digits_[top] == 0) --top;
  Uint128 leading = 0;
  for (std::size_t step = 0; step < 3; ++step) {
    leading = leading << digit_bits | sum.digits_[top - step];
  }
  int exponent = static_cast<int>((top - 2) * digit_bits) + least_exponent;
  for (; leading >> 53 != 0; leading >>= 1) ++exponent;
  return std::ldexp(static_cast<double>(static_cast<std::uint64_t>(leading)), exponent);
}

}  // namespace lockstep::detail
