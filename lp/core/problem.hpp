#pragma once

#include <cstdint>
#include <vector>

namespace lockstep::lp {

struct Edge {
  std::uint32_t source = 0;
  std::uint32_t target = 0;
  double cost = 1;
  /// Fixed at 1, at no cost and with no demand of its own, as a cluster's boundary edges are.
  bool free = false;
};

/// An instance of minimum-cost fault-tolerant 2-spanner, on a simple graph.
struct Problem {
  std::uint32_t vertices = 0;
  bool directed = false;
  std::uint32_t faults = 0;
  std::vector<Edge> edges;

  /// Throws std::invalid_argument on a loop, an unknown vertex, or a negative or infinite cost.
  void validate() const;
};

}  // namespace lockstep::lp
