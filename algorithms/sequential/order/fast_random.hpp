// A generator for inner loops: a counter, hashed with one multiplication.
#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "lockstep/support/hash.hpp"
#include "lockstep/support/random.hpp"

namespace lockstep::detail {

class FastRandom {
 public:
  explicit FastRandom(RandomStream stream) : counter_(stream.bits()) {}

  explicit FastRandom(std::uint64_t key) : counter_(key) {}

  std::uint64_t bits() {
    counter_ += 0x9e3779b97f4a7c15;
    return mix(counter_, counter_);
  }

  /// Uniform on 0 .. bound - 1, to within bound / 2^64.
  std::size_t below(std::size_t bound) {
    return static_cast<std::size_t>((Uint128{bits()} * bound) >> 64);
  }

  /// In [0, 1).
  double uniform() { return static_cast<double>(bits() >> 11) * 0x1p-53; }

  bool coin() { return below(2) == 0; }

  template <class T>
  void shuffle(std::vector<T>& items) {
    for (std::size_t left = items.size(); left > 1; --left) {
      std::swap(items[left - 1], items[below(left)]);
    }
  }

 private:
  std::uint64_t counter_;
};

}  // namespace lockstep::detail
