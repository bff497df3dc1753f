// Refinement: repair, prune and local search, as node programs in their own counted phases. The
// result is always valid.
#pragma once

#include "lockstep/algorithms/spanners/problem/request.hpp"

namespace lockstep {

/// Replaces the experiment's spanner, and reports its size after each phase. It reads the settings
/// `effort`, `passes`, `round_budget` and `refine_radius`.
void refine(Experiment& experiment);

}  // namespace lockstep
