// The fault-tolerant greedy spanner of Dinitz and Robelle (2020): take the edges from lightest to
// heaviest, and keep one unless faults + 1 searches, each avoiding what the earlier ones used, all
// find it a path of at most `stretch` hops. Lighter edges came first, so few hops are also short.
#pragma once

#include <cstdint>

#include "lockstep/algorithms/sequential/request/spanner_request.hpp"
#include "lockstep/graph/graph.hpp"

namespace lockstep {

/// The smaller result of two orders among equal weights: hubs first, and shuffled by `seed`.
EdgeSet ft_greedy_spanner(const Graph& graph, const SpannerRequest& request, std::uint64_t seed);

}  // namespace lockstep
