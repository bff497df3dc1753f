// One whole run: the algorithm, refinement if asked for, and the exact check.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "lockstep/algorithms/experiment/experiment.hpp"
#include "lockstep/algorithms/problems/spanner.hpp"
#include "lockstep/algorithms/registry/registry.hpp"
#include "lockstep/algorithms/verify/verify.hpp"

namespace lockstep {

struct CheckedSpanner {
  Shard edges;
  /// The sum of the weights, or of the costs, of the edges that did not exist already.
  double cost = 0;
  Verdict verdict;
};

struct Outcome {
  /// With the derived constants filled in.
  Settings settings;
  Statistics statistics;
  /// Part of the work was done outside the model, so there is no round count for the whole.
  bool sequential = false;
  Findings findings;
  std::optional<CheckedSpanner> spanner;
  /// Covers every message and the spanner.
  std::uint64_t digest = 0;

  /// On the root, if RunHooks asked for them.
  std::vector<TracedMessage> trace;
  std::vector<std::vector<VertexId>> senders_by_active_round;

  /// Set if the run stopped at a job that a sealed store lacks: the phase that it was in.
  std::optional<std::string> left_record_in_phase;

  using Effort = experiments::Result::Effort;
  Effort effort;
  /// The checker's verdict, for any problem.
  std::optional<experiments::Check> check{};
  std::optional<experiments::Decisions> decided{};
};

/// Collective. `settings` come from Registry::settings_for.
Outcome perform_run(const LoadedGraph& graph, Settings settings, const Registry& registry,
                    RunHooks hooks = {});

}  // namespace lockstep
