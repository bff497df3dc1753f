// From a config with lists to the runs of a sweep.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "lockstep/experiments/config/config.hpp"
#include "lockstep/experiments/sweep/expression.hpp"

namespace lockstep::experiments::detail {

/// By SweepPlan::keys: what the config gave, or "" where the algorithm does not use the key.
using Values = std::vector<std::string>;

struct PlannedRun {
  Values values;
  Settings settings;
};

/// The key under which a plan keeps the config's `success`, as the column of that name is taken.
inline constexpr std::string_view criterion_key = "criterion";

class SweepPlan {
 public:
  /// "{key}" in `graph` stands for that key's value; a key that is no setting is then just a
  /// variable. Throws InputError if any run's settings are wrong, so that this shows before the
  /// first starts.
  SweepPlan(Config config, const Registry& registry);

  /// The config's settings and variables, in its order.
  std::vector<std::string> keys;
  /// What the curves are drawn against: one of `keys`, "vertices" or "edges". Empty if not given.
  std::string x;
  /// Every combination of the lists' values, less those that come to the same run. The key that is
  /// searched has its first candidate.
  std::vector<PlannedRun> runs;

  struct Search {
    std::size_t key = 0;
    /// In increasing order.
    std::vector<std::string> candidates;
    double rate = 0;
  };
  std::optional<Search> search;
  /// What to plot against the rounds, if the config says.
  std::optional<Expression> quality;
  /// The columns that `success` and `quality` name.
  std::vector<std::string> named_columns;

  std::optional<std::size_t> position(std::string_view key) const;
  /// False for the graph and its variables.
  bool is_setting(std::size_t key) const { return !variables_[key] && keys[key] != "graph"; }
  /// Whether runs are judged a success or not, and by what beyond being valid.
  bool judges() const { return search || has_criteria_; }
  std::optional<Expression> criterion_of(const Values& values) const;

  PlannedRun run_with(Values values) const;
  /// The values of runs that differ in the seed alone.
  Values without_seed(Values values) const;

 private:
  std::optional<std::string> take_own(std::string_view key);
  void expand_seeds();
  void plan_search();
  void list_runs();

  Config config_;
  const Registry& registry_;
  /// By key: whether any algorithm of the sweep takes it.
  std::vector<bool> shared_;
  std::vector<std::string> settings_known_;
  std::vector<bool> variables_;
  bool has_criteria_ = false;
};

}  // namespace lockstep::experiments::detail
