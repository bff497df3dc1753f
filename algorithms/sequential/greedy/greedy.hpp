// The greedy spanner of Althöfer, Das, Dobkin, Joseph and Soares (1993): take the edges from
// lightest to heaviest, and keep one unless those kept so far already give it a short path.
#pragma once

#include <span>

#include "lockstep/algorithms/sequential/request/spanner_request.hpp"

namespace lockstep {

/// Takes the edges from the lightest up, and equal ones in the order of Graph::edges().
EdgeSet greedy_spanner(const Graph& graph, double stretch);

/// A spanner of the edges in `order` alone, taken in that order. It survives no faults.
EdgeSet greedy_spanner(const Graph& graph, const SpannerRequest& request,
                       std::span<const EdgeIndex> order);

}  // namespace lockstep
