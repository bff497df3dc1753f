// Two algorithms on the same graphs and seeds.
#pragma once

#include <string>
#include <vector>

#include "lockstep/experiments/sweep/observation.hpp"

namespace lockstep::experiments::detail {

/// Places among the observations.
struct Pairing {
  std::size_t other;
  std::size_t baseline;
};

/// Each point with those that have the first value of the plan's compared key, and agree with it in
/// all other keys that both use.
std::vector<Pairing> pair_points(const SweepPlan& plan,
                                 const std::vector<Observation>& observations);

/// A row of differences.csv: the mean over the seeds of the other's figure less the baseline's,
/// with its 95% interval. Null if no seed has the figure at both.
Json difference_of(const SweepPlan& plan, const Observation& other, const Observation& baseline,
                   const std::string& quantity);

}  // namespace lockstep::experiments::detail
