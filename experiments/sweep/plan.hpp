// From a config with lists to the runs of a sweep.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "lockstep/experiments/config/config.hpp"
#include "lockstep/experiments/sweep/chart_request.hpp"

namespace lockstep::experiments::detail {

/// A point of a sweep, whose runs differ in the seed alone. By SweepPlan::keys: what the config
/// gave, or "" for the seed and where the algorithm does not use the key.
using Values = std::vector<std::string>;

/// Places in SweepPlan::points and SweepPlan::seeds.
struct PlannedRun {
  std::uint32_t point = 0;
  std::uint32_t seed = 0;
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
  /// Every combination of the lists' values, less those that come to the same runs. The key that is
  /// searched has its first candidate.
  std::vector<Values> points;
  /// Just "" if the config leaves the seed at its default.
  std::vector<std::string> seeds;
  std::vector<PlannedRun> runs;
  int ranks_per_run = 1;

  struct Search {
    std::size_t key = 0;
    /// In increasing order.
    std::vector<std::string> candidates;
    double rate = 0;
  };
  std::optional<Search> search;

  /// What the curves are drawn against: a key, or an expression. Empty if not given.
  std::string x;
  /// What says how good an output is, if the config does.
  std::optional<Expression> quality;
  /// Those of `y`.
  std::vector<ChartRequest> charts;
  /// Keys whose values each get a curve of their own against a measured figure.
  std::vector<std::size_t> series_keys;
  /// The key whose values are compared on the same graphs and seeds.
  std::optional<std::size_t> compared_key;
  /// All that is to be worked out for each run, for the charts.
  std::vector<Expression> expressions;
  /// The columns that those and `success` name.
  std::vector<std::string> named_columns;
  std::vector<std::string> columns_of_success;

  std::optional<std::size_t> position(std::string_view key) const;
  /// False for the graph and its variables.
  bool is_setting(std::size_t key) const { return !variables_[key] && keys[key] != "graph"; }
  /// The greatest number that a setting takes. None for a variable.
  std::optional<double> most_of(std::size_t key) const { return most_[key]; }
  /// Whether it has a list, and the points differ in it.
  bool varies(std::size_t key) const { return varying_[key]; }
  /// Whether laws can be fitted against it: it is a key, or the graph's size.
  bool is_given(std::string_view name) const;
  /// Whether runs are judged a success or not, and by what beyond being valid.
  bool judges() const { return search || has_criteria_; }
  std::optional<Expression> criterion_of(const Values& values) const;

  Settings settings_of(Values point, std::size_t seed) const;
  /// The values of the keys that vary, in words.
  std::string label_of(const Values& values) const;

 private:
  bool is_own(std::string_view key) const;
  std::optional<std::string> take_own(std::string_view key);
  std::vector<std::string> take_own_list(std::string_view key);
  std::size_t required_position(std::string_view key, std::string_view named_by) const;
  void expand_seeds();
  void plan_criteria();
  void plan_search();
  void plan_charts();
  void list_seeds();
  void list_runs();
  /// Blanks the values that the run has no use for.
  Settings resolve_with(Values& values, const std::string& seed) const;

  Config config_;
  const Registry& registry_;
  /// By key: whether any algorithm of the sweep takes it.
  std::vector<bool> shared_;
  std::vector<std::string> settings_known_;
  std::vector<bool> variables_;
  std::vector<bool> varying_;
  std::vector<std::optional<double>> most_;
  /// None if there is none, or if the seed is x and so a key like any other.
  std::optional<std::size_t> seed_key_;
  bool has_criteria_ = false;
};

/// "key=value", or the value alone where that says enough.
std::string value_label(const std::string& key, const std::string& value);

}  // namespace lockstep::experiments::detail
