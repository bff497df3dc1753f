// Spanners among Experiment::links(). Those are known on the root alone, so that searches on them
// are sequential. All of these are collective.
#pragma once

#include "lockstep/algorithms/spanners/problem/request.hpp"

namespace lockstep::detail {

void choose_links_greedily(Experiment& experiment, const SpannerRequest& request);

/// For each edge of the experiment's spanner, takes the lightest link, and under edge faults a
/// spare for each. That is valid if the spanner is.
void choose_links_of_spanner(Experiment& experiment);

/// Searches for the best links, with `has_start` from those that are chosen.
void design_links(Experiment& experiment, bool has_start);

}  // namespace lockstep::detail
