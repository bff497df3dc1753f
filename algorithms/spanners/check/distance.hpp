#pragma once

#include "lockstep/algorithms/spanners/check/verify.hpp"

namespace lockstep::detail {

/// Between the ends of the witness's edge, in `graph` without what has failed.
double distance_after_failures(const Graph& graph, const Witness& witness,
                               const SpannerRequest& request);

}  // namespace lockstep::detail
