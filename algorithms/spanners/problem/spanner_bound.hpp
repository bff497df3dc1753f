// The observer's proof of how near to the optimum a spanner is. No node hears of it.
#pragma once

#include "lockstep/experiments/algorithm/result.hpp"
#include "lockstep/experiments/input/load_shard.hpp"

namespace lockstep::experiments {
class Experiment;
}

namespace lockstep::spanners {

struct Optimality {
  /// What is minimised: the cost or the number of the edges that did not exist already.
  double objective = 0;
  /// Proved: no valid spanner has a smaller one.
  double lower_bound = 0;

  /// To within a relative 1e-9.
  bool is_optimal() const;
  std::string in_words() const;
};

}  // namespace lockstep::spanners

namespace lockstep::detail {

class EarlyBound;

/// Any may be left as it is.
struct BoundAids {
  Progress* progress = nullptr;
  JobStore* job_store = nullptr;
  EarlyBound* early = nullptr;
  /// A time limit counts from when this was started.
  Stopwatch clock{};
};

/// Collective, before the algorithm runs. The bound does not depend on the spanner, so it can be
/// proved meanwhile. Returns whether it is.
bool begin_bound_early(experiments::Experiment& experiment);

/// Collective, for a valid spanner. The work is a job, so the aids' store keeps its result.
spanners::Optimality optimality_of(const LoadedGraph& graph, const EdgeTerms& terms,
                                   const Shard& spanner, const Settings& settings,
                                   const BoundAids& aids);

/// The same for chosen links. None where they are too many to list or to hold, or have a budget.
std::optional<spanners::Optimality> optimality_of(const LoadedGraph& graph,
                                                  const experiments::Links& links,
                                                  const Settings& settings, const BoundAids& aids);

/// Collective: the same for a run's valid result. None if the run was asked to stop.
std::optional<spanners::Optimality> optimality_of(const LoadedGraph& graph,
                                                  const experiments::Result& result,
                                                  Progress* progress);

/// Collective, for a run whose design exceeds a limit: whether all designs do.
bool is_proved_impossible(const LoadedGraph& graph, const experiments::Result& result,
                          Progress* progress);

}  // namespace lockstep::detail
