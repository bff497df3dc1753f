#pragma once

#include <cstdint>
#include <functional>
#include <optional>

#include "lockstep/graph/graph.hpp"

namespace lockstep::detail {

/// An undirected graph in which every two vertices are joined, whether or not the edges are listed.
/// The lengths need not obey the triangle inequality.
struct PairLengths {
  VertexId vertices = 0;
  /// Of two different vertices. Threads may call it at once.
  std::function<double(VertexId, VertexId)> between;
};

inline std::uint64_t pairs_among(VertexId vertices) {
  return std::uint64_t{vertices} * (vertices - std::uint64_t{1}) / 2;
}

/// Of the shortest edge between each two vertices. None unless the graph is such a one.
std::optional<PairLengths> pair_lengths_of(const Graph& graph);

/// Of a minimum spanning tree.
double spanning_tree_length(const PairLengths& lengths);

}  // namespace lockstep::detail
