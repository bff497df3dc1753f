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

namespace detail {

/// The same, but the shuffled order is given up once the steps are `patience` times those of the
/// first. Among hubs it takes quadratic time, and loses.
EdgeSet ft_greedy_start(const Graph& graph, const SpannerRequest& request, std::uint64_t seed,
                        double patience = 50);

}  // namespace detail

}  // namespace lockstep
