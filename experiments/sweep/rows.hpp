// A finished run of a sweep, and its row of results.csv.
#pragma once

#include <optional>
#include <set>
#include <string_view>

#include "lockstep/experiments/record/summary.hpp"
#include "lockstep/experiments/sweep/plan.hpp"

namespace lockstep::experiments::detail {

struct SweptRun {
  Values values;
  /// What it measured, by column. Empty for a run that failed.
  Json measured;
  /// Its settings, what it measured, and `error`.
  Json row;
  /// False unless the plan judges runs.
  bool success = false;
  std::optional<double> quality{};
  std::string quality_name{};
  /// As Observation::outcomes.
  std::set<std::string> outcomes{};

  /// "ok", "invalid", "stalled", "unchecked" or "failed".
  std::string status() const { return row.at("status"); }
};

/// `result` is the run's summary, or {"error": message}.
SweptRun swept_run(const SweepPlan& plan, const Registry& registry, const PlannedRun& run,
                   const Json& result);

/// Throws InputError if the plan names a column that none of the runs that finished has.
void require_named_columns(const SweepPlan& plan, const std::vector<SweptRun>& runs);

}  // namespace lockstep::experiments::detail
