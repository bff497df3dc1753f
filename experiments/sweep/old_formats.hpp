// All that only the sweep.json of formats 1 and 2 needs.
#pragma once

#include "lockstep/experiments/record/summary.hpp"

namespace lockstep::experiments::detail {

/// Adds the overview, and a chart of every quantity. The fits stay as they were made.
void upgrade_old_analysis(Json& analysis);

}  // namespace lockstep::experiments::detail
