// What a sweep that judges its runs has found: success rates, thresholds, and quality by rounds.
#pragma once

#include <vector>

#include "lockstep/experiments/sweep/curves.hpp"
#include "lockstep/experiments/sweep/search.hpp"

namespace lockstep::experiments::detail {

/// A row for each combination of the lists but the seed.
std::vector<Json> rate_rows(const SweepPlan& plan, const Swept& swept);

/// A row for each search. Its `remark` says if success is never reached, or is not monotone.
std::vector<Json> threshold_rows(const SweepPlan& plan, const Swept& swept);

/// The means of the runs at each threshold that was found, to plot and fit.
std::vector<Observation> threshold_observations(const SweepPlan& plan, const Swept& swept);

/// {"name": ..., "series": [...]}: mean quality against mean rounds, with a series for each graph
/// and algorithm. Null if no series has two points.
Json quality_against_rounds(const SweepPlan& plan, const Swept& swept);

/// The values of the keys that have several in the sweep, in words.
std::string label_of(const SweepPlan& plan, const Values& values);

}  // namespace lockstep::experiments::detail
