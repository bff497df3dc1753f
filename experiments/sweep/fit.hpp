// Which law of growth a measured quantity follows, if the data say.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "lockstep/experiments/sweep/evidence.hpp"

namespace lockstep::experiments::detail {

/// For each x, one value for each seed.
using Samples = std::map<double, std::vector<double>>;

struct Fitting {
  Evidence evidence;
  /// The chosen law first, or else the closest. None unless three values of x are positive.
  std::vector<Fit> fits{};
  /// The laws that the data leave, from the slowest.
  std::vector<Law> candidates{};
  /// Whether points were left out since their x is not positive.
  bool omits_points = false;
  /// How far x could be taken.
  double farthest_x = 0;

  bool has_chosen() const { return candidates.size() == 1; }
};

/// If x is a setting, `most_of_setting` is the most that it takes. Otherwise it measures the graph.
Fitting fit_laws(const Samples& samples, std::optional<double> most_of_setting = {});

/// Sets each fit's interval, by resampling the seeds.
void add_intervals(const Samples& samples, Fitting& fitting);

/// How far x must go to rule out all the candidates that it can, if the closest law goes on and the
/// noise stays as it is.
struct Reach {
  double x = 0;
  /// The candidates that are left even then.
  std::vector<Law> left;
};
Reach reach_needed(const Fitting& fitting);

/// What was found, in a sentence or three.
std::string conclusion(const Fitting& fitting, std::string_view x);

}  // namespace lockstep::experiments::detail
