#include "lockstep/support/random.hpp"

#include <Random123/philox.h>

#include "lockstep/support/hash.hpp"

namespace lockstep {

RandomStream::RandomStream(std::uint64_t seed, std::string_view purpose, std::uint64_t subject,
                           std::uint64_t index, std::uint64_t copy)
    : key_{seed, detail::hash64(std::as_bytes(std::span(purpose)))},
      counter_{0, subject, index, copy} {}

void RandomStream::refill() {
  const r123::Philox4x64::ctr_type block = r123::Philox4x64()(
      {{counter_[0], counter_[1], counter_[2], counter_[3]}}, {{key_[0], key_[1]}});
  block_ = {block[0], block[1], block[2], block[3]};
  unused_ = 4;
  ++counter_[0];
}

// Lemire's multiply-and-reject method.
std::uint64_t RandomStream::below(std::uint64_t bound) {
  while (true) {
    const detail::Uint128 product = detail::Uint128{bits()} * bound;
    const auto low = static_cast<std::uint64_t>(product);
    if (low >= bound || low >= -bound % bound) return static_cast<std::uint64_t>(product >> 64);
  }
}

}  // namespace lockstep
