#pragma once

#include <vector>

#include "lockstep/cli/record/summary.hpp"
#include "lockstep/cli/sweep/plan.hpp"

namespace lockstep::detail {

/// What a run measured, by the column names of results.csv. Empty for a failed run.
Json measurements_of(const Json& result);

/// {"x": name, "curves": [...]}: each quantity against x with its fits, for each series. Runs share
/// a series if they differ only in the seed and in what sets x.
Json curves_of(const SweepPlan& plan, const std::vector<Json>& results);

}  // namespace lockstep::detail
