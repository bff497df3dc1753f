// The greedy spanner of Althöfer, Das, Dobkin, Joseph and Soares (1993): take the edges from
// lightest to heaviest, and keep one unless those kept so far already give it a short path.
#pragma once

#include <span>
#include <vector>

#include "lockstep/sim/graph/graph.hpp"

namespace lockstep {

/// Takes the edges in `greedy_order`. At stretch 2 weights only order them, and every length is 1.
EdgeSet greedy_spanner(const Graph& graph, double stretch);

/// A spanner of the edges in `order` alone, taken in that order.
EdgeSet greedy_spanner(const Graph& graph, double stretch, std::span<const EdgeIndex> order);

/// All edges by nondecreasing weight; equal ones in the order of Graph::edges().
std::vector<EdgeIndex> greedy_order(const Graph& graph);

}  // namespace lockstep
