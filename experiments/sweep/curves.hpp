#pragma once

#include <map>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "lockstep/experiments/record/summary.hpp"
#include "lockstep/experiments/sweep/plan.hpp"

namespace lockstep::experiments::detail {

struct Observation {
  Values values;
  /// By the column names of results.csv.
  Json measured;
  bool valid = true;
  /// By quantity, the ends of its bar, if those are not the least and the most observed.
  std::map<std::string, std::pair<double, double>> bars{};
  /// The columns that say what faults did, and so count whether or not the output is valid.
  std::set<std::string> outcomes{};
};

/// Whether a column means something even where the output is wrong: counts do, and sizes do not.
bool holds_for_invalid_runs(std::string_view column);

/// "key=value", or the value alone where that says enough.
std::string value_label(const std::string& key, const std::string& value);

/// {"x": name, "curves": [...]}: each quantity against x with its fits, for each series. Runs share
/// a series if they differ only in the seed and in what sets x.
Json curves_of(const SweepPlan& plan, std::vector<Observation> observations);

}  // namespace lockstep::experiments::detail
