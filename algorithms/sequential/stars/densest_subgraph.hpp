// The set of vertices with the most edges for each vertex, exactly (Goldberg 1984).
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "lockstep/graph/graph.hpp"

namespace lockstep::detail {

struct DenseSet {
  /// In increasing order.
  std::vector<VertexId> members;
  std::uint64_t edges = 0;
};

/// The largest of the densest sets, which is unique. Empty if there is no edge.
DenseSet densest_subgraph(VertexId vertices, std::span<const Edge> edges);

}  // namespace lockstep::detail
