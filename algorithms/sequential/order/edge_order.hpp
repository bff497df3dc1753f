// Orders in which to offer edges to a greedy algorithm. Lighter edges always come first; the order
// among equal weights decides the size of the result, and no one rule suits every graph.
#pragma once

#include <vector>

#include "lockstep/algorithms/sequential/order/fast_random.hpp"
#include "lockstep/graph/graph.hpp"

namespace lockstep::detail {

/// Star by star, from the vertex of highest degree down. Suits graphs with hubs or cliques.
std::vector<EdgeIndex> hubs_first_order(const Graph& graph);

/// The same with each degree raised by up to a half, so that rival hubs take turns to lead.
std::vector<EdgeIndex> jittered_hubs_order(const Graph& graph, FastRandom& random);

/// Ties in random order. Suits meshes, where stars leave many short cycles.
std::vector<EdgeIndex> shuffled_order(const Graph& graph, FastRandom& random);

/// Ties in the order of the graph's edges.
std::vector<EdgeIndex> index_order(const Graph& graph);

}  // namespace lockstep::detail
