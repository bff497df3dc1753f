// The deterministic spanner of Derbel, Gavoille, Peleg and Viennot (2008): stretch 2k - 1 and at
// most k n s edges in k rounds, with s = ceil(n^(1/k)), for unweighted graphs.
//
// At level i a node's region is a set of vertices within i - 1 spanner hops of it. The node buys
// edges to at most s neighbours with disjoint regions, which covers every neighbour whose region
// meets one of them. If any remains, its new region, the union, is s times as large; so after k
// levels none does.
#pragma once

#include <cstdint>
#include <vector>

#include "lockstep/sim/engine/kept_edges.hpp"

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

/// It takes k rounds, one for each level.
class Derbel {
 public:
  explicit Derbel(std::uint32_t k) : k_(k) {}

  void step(Node& node);

  KeptEdges kept;

 private:
  std::uint32_t k_;
  std::uint32_t s_ = 0;
  detail::DerbelCovering state_;
};

}  // namespace lockstep
