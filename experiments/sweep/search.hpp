// Performs a sweep's runs: all that are planned, or those that its searches ask for.
#pragma once

#include <map>
#include <vector>

#include "lockstep/experiments/sweep/dispatch.hpp"
#include "lockstep/experiments/sweep/threshold.hpp"

namespace lockstep::experiments::detail {

/// The search for one combination of the other lists.
struct Searched {
  /// Without the searched key.
  Values values;
  ThresholdSearch search;
  /// By candidate: places in RunTable::points.
  std::map<std::size_t, std::uint32_t> points{};
};

/// On the root. Fills the table, which is the dispatcher's, and returns the searches if any.
std::vector<Searched> perform_sweep(const SweepPlan& plan, RunTable& table, Dispatcher& dispatcher);

Tally tally_of(const RunTable& table, std::size_t point);

}  // namespace lockstep::experiments::detail
