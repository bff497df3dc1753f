// Counter-based randomness: a draw depends on its key alone, never on who drew before it.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>
#include <utility>
#include <vector>

namespace lockstep {

/// The Philox stream of one (seed, purpose, subject, index, copy). The subject is usually a vertex.
class RandomStream {
 public:
  RandomStream(std::uint64_t seed, std::string_view purpose, std::uint64_t subject = 0,
               std::uint64_t index = 0, std::uint64_t copy = 0);

  std::uint64_t bits() {
    if (unused_ == 0) refill();
    return block_[--unused_];
  }

  /// Uniform on [0, 1).
  double uniform() { return static_cast<double>(bits() >> 11) * 0x1p-53; }

  /// Uniform on 0 .. bound - 1, without bias. `bound` must be positive.
  std::uint64_t below(std::uint64_t bound);

  bool chance(double probability) { return uniform() < probability; }

  template <class T>
  void shuffle(std::vector<T>& items) {
    for (std::size_t left = items.size(); left > 1; --left) {
      std::swap(items[left - 1], items[below(left)]);
    }
  }

 private:
  void refill();

  std::array<std::uint64_t, 2> key_;
  std::array<std::uint64_t, 4> counter_;
  std::array<std::uint64_t, 4> block_{};
  unsigned unused_ = 0;
};

}  // namespace lockstep
