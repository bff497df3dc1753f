// One whole run: the algorithm, refinement if asked for, and the exact check.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "lockstep/algorithms/experiment/experiment.hpp"
#include "lockstep/algorithms/experiment/registry.hpp"
#include "lockstep/algorithms/verify/verify.hpp"

namespace lockstep {

struct CheckedSpanner {
  Shard edges;
  /// The sum of the weights.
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

  /// The simulator's own costs, which do depend on the machine.
  struct Effort {
    double simulate_s = 0;
    double verify_s = 0;
    std::uint64_t bytes_between_ranks = 0;
    std::uint64_t jobs_solved = 0;
    std::uint64_t jobs_reused = 0;
  } effort;
};

/// Collective. `settings` come from Registry::settings_for.
Outcome perform_run(const LoadedGraph& graph, Settings settings, const Registry& registry,
                    RunHooks hooks = {});

VerifyOptions verify_options_from(const Settings& settings, detail::Progress* progress);

/// Throws InputError, naming --unweighted, if the graph has a negative weight.
void refuse_negative_weights(const LoadedGraph& graph);

}  // namespace lockstep
