// What the runs at one point of a sweep measured.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "lockstep/experiments/sweep/rows.hpp"

namespace lockstep::experiments::detail {

struct Figure {
  /// A column of results.csv, or an expression over those.
  std::string name;
  /// By seed. NaN where the run has no value that counts.
  std::vector<double> by_seed;
  /// The ends of its bar, if those are not the least and the most observed.
  std::optional<std::pair<double, double>> bar{};

  /// Those that count. There is at least one.
  std::vector<double> values() const;
  double mean() const;
};

struct Observation {
  Values values;
  std::vector<Figure> figures{};
  /// How many of its runs are not valid.
  std::size_t invalid = 0;
  bool has_failures = false;

  const Figure* find(std::string_view name) const;
  std::optional<double> mean(std::string_view name) const;
};

Observation observe(const SweepPlan& plan, const RunTable& table, std::size_t point);

}  // namespace lockstep::experiments::detail
