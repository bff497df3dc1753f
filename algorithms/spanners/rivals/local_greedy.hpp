// Dinitz and Robelle's greedy in the LOCAL model: run it at the centres of several decompositions
// and take the union. An edge inside some cluster is served there, whatever fails; an edge that was
// never inside one is bought, so the result is always valid.
#pragma once

#include <cstdint>

#include "lockstep/algorithms/spanners/problem/request.hpp"
#include "lockstep/algorithms/toolkit/cluster_task.hpp"
#include "lockstep/sim/engine/copies.hpp"

namespace lockstep {

struct LocalGreedyPlan {
  LocalGreedyPlan(const Decomposition& decomposition, const SpannerRequest& request,
                  std::uint64_t seed, std::uint32_t iterations, Schedule schedule);

  Round rounds() const { return copies.rounds() + 1; }

  ClusterTask task;
  CopyPlan copies;
};

struct LocalGreedyResult {
  KeptEdges kept;
  /// In the first decomposition.
  VertexId centre = 0;
};

Protocol<LocalGreedyResult> local_greedy(Node& node, const LocalGreedyPlan& plan);

}  // namespace lockstep
