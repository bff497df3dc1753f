// The exact fault-tolerant greedy spanner of Bodwin and Patel (2019): take the edges from lightest
// to heaviest, and keep one if some fault set leaves it no short path among those kept so far.
#pragma once

#include <cstdint>
#include <span>

#include "lockstep/algorithms/spanner_request.hpp"
#include "lockstep/sim/graph/graph.hpp"

namespace lockstep::detail {

/// Goes on from `kept`, through the edges of `order`. An edge that `branches` fault sets do not
/// settle is kept.
EdgeSet complete_greedily(const Graph& graph, const SpannerRequest& request, const EdgeSet& kept,
                          std::span<const EdgeIndex> order, std::uint32_t branches);

}  // namespace lockstep::detail
