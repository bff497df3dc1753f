// A centre's work in a tile. It decides the open edges inside, on which nothing relies yet, and
// decides anew the settled ones that nothing outside can rely on. All are settled afterwards.
#pragma once

#include "lockstep/algorithms/spanners/refine/design_job.hpp"

namespace lockstep::detail {

/// The marks are those of design_job.hpp, and the centre gives each edge its new one. Where members
/// tell costs, these are prices, and an edge of price 0 stays.
ClusterTask tile_task(const GraphShape& shape, const SpannerRequest& request, double effort,
                      std::uint64_t seed);

}  // namespace lockstep::detail
