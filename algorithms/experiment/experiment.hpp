#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "lockstep/algorithms/experiment/edge_terms.hpp"
#include "lockstep/algorithms/kept_edges.hpp"
#include "lockstep/algorithms/spanner_request.hpp"
#include "lockstep/experiments/trial/trial.hpp"

namespace lockstep {

class Registry;

/// What an algorithm's function is given: a Trial, and what spanner algorithms need as well.
class Experiment : public experiments::Trial {
 public:
  Experiment(const LoadedGraph& graph, Settings settings, const Registry& registry, RunHooks hooks);

  const Registry& registry() const { return registry_; }
  SpannerRequest request() const;
  /// The edges' costs, and those that must stay.
  const detail::EdgeTerms& terms() const { return terms_.value(); }

  /// The spanner is every edge that either end keeps.
  void set_spanner(std::vector<KeptEdges> kept);
  const std::optional<Shard>& spanner() const { return subgraph(); }
  std::optional<Shard> take_spanner() { return std::exchange(subgraph(), std::nullopt); }
  /// Collective: under the user's names, on the root.
  Graph gather_spanner() const;
  /// The spanner as a refinement takes it: what each local vertex knows of it. That is only what
  /// the vertex gave set_spanner, unless the spanner was built outside the network.
  std::vector<KeptEdges> kept_edges() const;

  /// For an algorithm whose nodes end by telling the other ends what they keep, so that a
  /// refinement need not spend a round on it.
  void mark_announced() { announced_ = true; }
  bool announced() const { return announced_ || !own_edges_; }

  /// For an algorithm whose own protocol ends with refinement, so that none follows.
  void mark_refined() { refined_ = true; }
  bool refined() const { return refined_; }

 private:
  const Registry& registry_;
  std::optional<detail::EdgeTerms> terms_;
  /// Held only if a refinement is to follow.
  std::optional<std::vector<KeptEdges>> own_edges_;
  bool announced_ = false;
  bool refined_ = false;
};

/// What `settings` ask of a spanner.
SpannerRequest request_from(const Settings& settings);

}  // namespace lockstep
