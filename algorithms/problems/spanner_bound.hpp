// The observer's proof of how near to the optimum a spanner is. No node hears of it.
#pragma once

#include "lockstep/experiments/trial/hooks.hpp"
#include "lockstep/experiments/trial/result.hpp"
#include "lockstep/sim/shard/load_shard.hpp"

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

/// Collective, for a valid spanner. The work is a job, so the hooks' store keeps its result.
spanners::Optimality optimality_of(const LoadedGraph& graph, const Shard& spanner,
                                   const Settings& settings, const RunHooks& hooks);

/// The same for chosen links. None where they are too many to list or to hold.
std::optional<spanners::Optimality> optimality_of(const Communicator& ranks,
                                                  const experiments::Links& links,
                                                  const Settings& settings, const RunHooks& hooks);

/// Collective: adds that to a spanner run's check, if its settings ask for it and it is valid.
void add_lower_bound(const LoadedGraph& graph, const RunHooks& hooks, experiments::Result& result);

}  // namespace lockstep::detail
