#pragma once

#include <optional>

#include "lockstep/algorithms/spanners/paper/cluster_lp.hpp"
#include "lockstep/algorithms/spanners/refine/refinement.hpp"

namespace lockstep::detail {

/// The start at stretch 2.
struct Rounding {
  LpRequest lp;
  double alpha = 1;
};

/// All of auto's steps at once, by a leader that holds its whole component. It gives 1 to each edge
/// of the spanner.
ClusterTask leader_task(const GraphShape& shape, const RefinementPlan& refinement,
                        const std::optional<Rounding>& rounding, std::uint64_t seed);

/// What the leader keeps of it.
struct LeaderRemark {
  StageSizes sizes{};
  double lp_value = 0;
  /// An encoded LpRemark.
  Bytes of_lp{};

  /// An empty remark is that of a node that is no leader, or has no edge.
  static LeaderRemark decode(ByteView remark);
};

}  // namespace lockstep::detail
