// The deterministic spanner of Derbel, Gavoille, Peleg and Viennot (2008): stretch 2k - 1 and at
// most k n s edges in k rounds, with s = ceil(n^(1/k)), for unweighted graphs.
//
// At level i a node's region is a set of vertices within i - 1 spanner hops of it. The node buys
// edges to at most s neighbours with disjoint regions, which covers every neighbour whose region
// meets one of them. If any remains, its new region, the union, is s times as large; so after k
// levels none does.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "lockstep/algorithms/kept_edges.hpp"

namespace lockstep {
namespace detail {

/// A node's part of the construction between two levels.
struct DerbelCovering {
  bool is_done() const { return uncovered_count == 0; }

  /// By port.
  std::vector<bool> uncovered;
  std::uint32_t uncovered_count = 0;
  std::vector<VertexId> region;
};

}  // namespace detail

/// The least s with s^k >= value.
std::uint32_t integer_root(std::uint64_t value, std::uint32_t k);

class Derbel {
 public:
  /// Without knowledge of n, a node takes as s the largest |B(v, k)|^(1/k) within k - 1 hops.
  Derbel(std::uint32_t k, bool knows_n) : k_(k), knows_n_(knows_n) {}

  Round rounds() const { return knows_n_ ? k_ : 3 * Round{k_} - 2; }
  void step(Node& node);

  KeptEdges kept;

 private:
  struct Estimating;

  void step_knowing_n(Node& node);
  void step_estimating_n(Node& node);

  std::uint32_t k_;
  bool knows_n_;
  std::uint32_t s_ = 0;
  detail::DerbelCovering state_;
  /// Made in the first step, so that copies made before it share nothing.
  std::shared_ptr<Estimating> estimating_;
};

}  // namespace lockstep
