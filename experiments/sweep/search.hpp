// Performs a sweep's runs: all that are planned, or those that its searches ask for.
#pragma once

#include <vector>

#include "lockstep/experiments/sweep/dispatch.hpp"
#include "lockstep/experiments/sweep/rows.hpp"
#include "lockstep/experiments/sweep/threshold.hpp"

namespace lockstep::experiments::detail {

/// The search for one combination of the other lists.
struct Searched {
  /// Without the seed and the searched key.
  Values values;
  ThresholdSearch search;
  /// One for each seed.
  std::vector<Values> planned{};
  /// By candidate: positions in Swept::runs.
  std::map<std::size_t, std::vector<std::size_t>> runs{};
};

struct Swept {
  std::vector<SweptRun> runs;
  std::vector<Searched> searches;
};

/// On the root.
Swept perform_sweep(const Context& context, const SweepPlan& plan, Dispatcher& dispatcher);

}  // namespace lockstep::experiments::detail
