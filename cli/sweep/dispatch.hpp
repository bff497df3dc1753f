// Shares a sweep's runs between ranks. Each run is simulated whole by the next rank to come free,
// which gives the same result as any other division.
#pragma once

#include <vector>

#include "lockstep/cli/commands/commands.hpp"
#include "lockstep/cli/record/summary.hpp"
#include "lockstep/cli/sweep/plan.hpp"

namespace lockstep::detail {

struct SweepOutcome {
  /// By run: its summary, or {"error": message}.
  std::vector<Json> results;
  std::size_t reused = 0;
};

/// Collective, with the result on the root. Runs that the root's `journal` has are not repeated,
/// and each that finishes is added to it at once. Failed runs are not, so a restart tries them
/// again.
SweepOutcome perform_sweep(const CommandContext& context, const SweepPlan& plan, JobStore& journal);

}  // namespace lockstep::detail
