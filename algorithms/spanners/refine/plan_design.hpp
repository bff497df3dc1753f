// Chooses among Experiment::links() for a plan. Both are collective.
#pragma once

#include "lockstep/algorithms/spanners/problem/request.hpp"

namespace lockstep::detail {

/// Throws InputError if the plan makes no sense, or if even all links together do not serve it.
void admit_plan(Experiment& experiment);

/// Under a budget, it sets `stretch` to what it reached.
void design_plan(Experiment& experiment, double effort);

}  // namespace lockstep::detail
