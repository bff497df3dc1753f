// Orders in which to offer edges to a greedy algorithm. Lighter edges always come first; the order
// among equal weights decides the size of the result, and no one rule suits every graph.
#pragma once

#include <cstdint>
#include <vector>

#include "lockstep/algorithms/sequential/fast_random.hpp"
#include "lockstep/sim/graph/graph.hpp"

namespace lockstep::detail {

/// Each vertex's place in the order of falling degree, ties going to the smaller ID.
std::vector<VertexId> degree_ranks(const Graph& graph);

/// Star by star, from the vertex of highest degree down. Suits graphs with hubs or cliques.
std::vector<EdgeIndex> hubs_first_order(const Graph& graph);

/// Ties in random order. Suits meshes, where stars leave many short cycles.
std::vector<EdgeIndex> shuffled_order(const Graph& graph, FastRandom& random);

/// Ties in the order of the graph's edges.
std::vector<EdgeIndex> index_order(const Graph& graph);

}  // namespace lockstep::detail
