#pragma once

#include <array>
#include <vector>

#include "lockstep/algorithms/spanners/problem/request.hpp"
#include "lockstep/algorithms/toolkit/cluster_task.hpp"

namespace lockstep::detail {

struct RefinementPlan {
  /// From the settings `effort` and `passes`.
  explicit RefinementPlan(const Experiment& experiment);
  Round rounds() const;

  SpannerRequest request;
  double effort;
  std::uint32_t search_passes;
  ClusterTask certify;
  ClusterTask prune;
  ClusterTask search;
};

/// What a node is told of its own edges.
struct OwnTerms {
  KeptEdges existing;
  KeptEdges start;
  /// Empty where the weights are the costs.
  std::function<double(IncidentEdge)> cost;
};

/// Hands a node the terms of its own edges, and no others. Its part of `start` is moved out.
OwnTerms own_terms(const Experiment& experiment, const Node& node, std::vector<KeptEdges>& start);

struct SpannerSize {
  double edges = 0;
  double cost = 0;
};

/// Reports the size of the experiment's spanner, as it is at that moment.
void report_size(Experiment& experiment, std::string_view moment, SpannerSize apart = {});

/// The moments at which the spanner's size is reported.
inline constexpr std::array<std::string_view, 3> refinement_stages = {
    "before_refining", "after_repair", "after_pruning"};

struct Refined {
  std::array<KeptEdges, refinement_stages.size()> at_stage;
  KeptEdges kept;
};

/// Both ends of every edge must know whether it is in `start`. It takes plan.rounds() rounds.
Protocol<Refined> refine_edges(Node& node, const RefinementPlan& plan, KeptEdges start);

using StageSizes = std::array<SpannerSize, refinement_stages.size()>;

/// Sets the spanner, and reports its sizes. `refined_apart` is for the components whose nodes have
/// only `kept`.
void report_refined(Experiment& experiment, std::vector<Refined> nodes,
                    const StageSizes& refined_apart = {});

}  // namespace lockstep::detail
