// From a config with lists to the runs of a sweep.
#pragma once

#include <string>
#include <vector>

#include "lockstep/cli/config/config.hpp"

namespace lockstep::detail {

struct PlannedRun {
  /// By SweepPlan::keys: what the config gave, or "" where the algorithm does not use the key.
  std::vector<std::string> values;
  Settings settings;
};

struct SweepPlan {
  /// The config's settings and variables, in its order.
  std::vector<std::string> keys;
  /// What the curves are drawn against: one of `keys`, "vertices" or "edges". Empty if not given.
  std::string x;
  /// Every combination of the lists' values, less those that come to the same run.
  std::vector<PlannedRun> runs;
};

/// "{key}" in `graph` stands for that key's value; a key that is no setting is then just a
/// variable. Throws InputError if any run's settings are wrong, so that this shows before the first
/// starts.
SweepPlan plan_sweep(Config config, const Registry& registry);

}  // namespace lockstep::detail
