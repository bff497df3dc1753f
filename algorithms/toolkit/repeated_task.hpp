#pragma once

#include "lockstep/algorithms/toolkit/cluster_task.hpp"
#include "lockstep/sim/engine/copies.hpp"

namespace lockstep::clusters {

/// As `repeat` on `solve_in_clusters`, message for message. With the copies at once it takes a
/// quarter of the memory.
Protocol<std::vector<ClusterAnswer>> repeat_task(Node& node, CopyPlan plan,
                                                 const Neighbourhood& neighbourhood,
                                                 const ClusterTask& task,
                                                 std::span<const std::uint8_t> marks = {});

}  // namespace lockstep::clusters
