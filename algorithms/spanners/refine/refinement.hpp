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

/// The moments at which the spanner's size is reported.
inline constexpr std::array<std::string_view, 3> refinement_stages = {
    "before_refining", "after_repair", "after_pruning"};

struct Refined {
  std::array<KeptEdges, refinement_stages.size()> at_stage;
  KeptEdges kept;
};

/// Both ends of every edge must know whether it is in `start`. It takes plan.rounds() rounds.
Protocol<Refined> refine_edges(Node& node, const RefinementPlan& plan, KeptEdges start);

struct SpannerSize {
  double edges = 0;
  double cost = 0;
};
using StageSizes = std::array<SpannerSize, refinement_stages.size()>;

/// Sets the spanner, and reports its sizes. `refined_apart` is for the components whose nodes have
/// only `kept`.
void report_refined(Experiment& experiment, std::vector<Refined> nodes,
                    const StageSizes& refined_apart = {});

}  // namespace lockstep::detail
