#pragma once

#include <variant>

#include "lockstep/algorithms/spanners/paper/ft2_distributed.hpp"
#include "lockstep/algorithms/spanners/refine/refinement.hpp"
#include "lockstep/algorithms/spanners/rivals/local_greedy.hpp"

namespace lockstep::detail {

struct AutoPlan {
  std::variant<LocalGreedyPlan, Ft2Plan> start;
  RefinementPlan refinement;
  /// From leader_task.
  ClusterTask at_leader;

  /// The pipeline's timetable, T.
  Round rounds() const {
    return std::visit([](const auto& plan) { return plan.rounds(); }, start) + refinement.rounds();
  }
};

struct AutoResult {
  Refined edges;
  /// In the first decomposition, or the leader.
  VertexId centre = 0;
  /// From the pipeline at stretch 2, without its edges.
  Ft2Result ft2;
  /// From a leader.
  Bytes remark;
};

/// A start on wide clusters and then refinement, in exactly T rounds.
Protocol<AutoResult> auto_pipeline(Node& node, const AutoPlan& plan);

/// Races an election against the pipeline, which starts T/6 late so that a lost race wastes little.
/// A leader whose tree has a height h with 8h + 10 <= T takes over, and ends after 5h + 2 rounds in
/// all. Any other component takes 7T/6.
Protocol<AutoResult> auto_with_early_finish(Node& node, const AutoPlan& plan);

}  // namespace lockstep::detail
