#pragma once

#include <bit>
#include <cstdint>
#include <vector>

#include "lockstep/graph/graph.hpp"

namespace lockstep::detail {

/// A Bloom filter of unordered pairs of vertices. A pair's bits share a word, so a question costs
/// one load and no unpredictable branch.
class PairFilter {
 public:
  /// `slots` is a power of two from 16, and at least twice the number of pairs.
  explicit PairFilter(std::size_t slots)
      : words_(slots / slots_a_word), shift_(std::countl_zero(words_.size() - 1)) {}

  void insert(VertexId one, VertexId other) {
    const std::uint64_t hash = hash_of(one, other);
    words_[hash >> shift_] |= bits_of(hash);
  }
  /// False is always right.
  bool may_hold(VertexId one, VertexId other) const {
    const std::uint64_t hash = hash_of(one, other);
    return (~words_[hash >> shift_] & bits_of(hash)) == 0;
  }

 private:
  static constexpr std::size_t slots_a_word = 8;

  static std::uint64_t hash_of(VertexId one, VertexId other) {
    const auto spread = [](std::uint64_t vertex) { return (vertex + 1) * 0x9e3779b97f4a7c15; };
    return (spread(one) >> 7) * (spread(other) >> 7);
  }
  static std::uint64_t bits_of(std::uint64_t hash) {
    return std::uint64_t{1} << (hash >> 24 & 63) | std::uint64_t{1} << (hash >> 30 & 63);
  }

  std::vector<std::uint64_t> words_;
  int shift_;
};

}  // namespace lockstep::detail
