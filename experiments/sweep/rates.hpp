// What a sweep that judges its runs has found: success rates and thresholds.
#pragma once

#include <vector>

#include "lockstep/experiments/sweep/observation.hpp"
#include "lockstep/experiments/sweep/search.hpp"

namespace lockstep::experiments::detail {

struct Swept {
  const SweepPlan& plan;
  const RunTable& table;
  const std::vector<Searched>& searches;
  /// By point.
  const std::vector<Observation>& observations;
};

/// A row for each point.
std::vector<Json> rate_rows(const Swept& swept);

/// A row for each search. Its `remark` says if success is never reached, or is not monotone.
std::vector<Json> threshold_rows(const Swept& swept);

/// For each search, the means of the runs at its threshold. It has no figures if none was found.
std::vector<Observation> threshold_observations(const Swept& swept);

}  // namespace lockstep::experiments::detail
