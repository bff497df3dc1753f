// The exact fault-tolerant greedy spanner of Bodwin and Patel (2019): take the edges from lightest
// to heaviest, and keep one if some fault set leaves it no short path among those kept so far.
#pragma once

#include <cstdint>
#include <span>

#include "lockstep/algorithms/sequential/paths/fans.hpp"
#include "lockstep/algorithms/sequential/request/network.hpp"

namespace lockstep::detail {

/// Goes on from `kept`, through the edges of `order`. An edge that `branches` fault sets do not
/// settle is kept. `fans` spare most searches, and need the edges in order of length.
EdgeSet complete_greedily(const Graph& graph, const SpannerRequest& request, const EdgeSet& kept,
                          std::span<const EdgeIndex> order, std::uint32_t branches,
                          Fans* fans = nullptr);

/// The same through all edges from the shortest up. Of parallel ones, the cheaper comes first.
EdgeSet complete_by_length(const Network& network, const EdgeSet& kept, std::uint32_t branches);

}  // namespace lockstep::detail
