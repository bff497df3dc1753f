// Refinement's work at a centre.
//
// A demand and one of its short paths form a cycle of at most hop_limit + 1 edges. An edge is deep
// if it is too far from the boundary for any such cycle through it to leave the cluster. Centres
// change deep edges only, so no cluster can break what another relies on.
#pragma once

#include <cstdint>
#include <string_view>

#include "lockstep/algorithms/sequential/request/spanner_request.hpp"
#include "lockstep/algorithms/toolkit/cluster_task.hpp"

namespace lockstep::detail {

/// An edge's mark, and a centre's value for it, is a sum of these.
inline constexpr std::uint8_t kept_mark = 1;
/// The edge has been deep in an earlier pass of this phase. Later passes work only around the
/// others.
inline constexpr std::uint8_t visited_mark = 2;

EdgeSet deep_edges(const ClusterView& cluster, std::uint32_t hop_limit);

/// Gives 1 to each edge that is kept, or whose short paths inside the cluster survive all faults.
ClusterTask certifying_task(const GraphShape& shape, const SpannerRequest& request);

/// Gives each edge its new mark. With no effort it only prunes.
ClusterTask improving_task(const GraphShape& shape, const SpannerRequest& request, double effort,
                           std::uint64_t seed);

}  // namespace lockstep::detail
