// A centre's work where edges have lengths or prices: design_spanner on its cluster's open edges.
#pragma once

#include <cstdint>

#include "lockstep/algorithms/sequential/request/network.hpp"
#include "lockstep/algorithms/sequential/request/spanner_request.hpp"
#include "lockstep/algorithms/toolkit/cluster_task.hpp"

namespace lockstep::detail {

/// An edge's mark is a sum of these. An edge that is settled is never changed again, so whatever
/// relies on it is safe.
inline constexpr std::uint8_t chosen_mark = 1;
inline constexpr std::uint8_t settled_mark = 2;

/// The centre gives each edge a bit for each of Design::stages, from the lowest, and then one for
/// the result. With `has_start`, the open edges that are chosen are where it starts.
ClusterTask design_task(const GraphShape& shape, const SpannerRequest& request, bool has_start,
                        double effort, std::uint64_t seed);

}  // namespace lockstep::detail
