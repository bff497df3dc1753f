// Makes any set of edges a valid spanner, by buying each edge that cannot be shown to be satisfied.
// Both ends of every edge must know whether it is kept, and do afterwards.
#pragma once

#include <cstdint>
#include <vector>

#include "lockstep/algorithms/toolkit/cluster_task.hpp"
#include "lockstep/sim/engine/copies.hpp"

namespace lockstep::detail {

/// By Neighbourhood::edges; see cluster_improvement.hpp.
using EdgeMarks = std::vector<std::uint8_t>;

/// At stretch 2, in one round: neighbours swap their kept edges and count two-hop paths.
Protocol<> repair_two_hops(Node& node, const Neighbourhood& neighbourhood, std::uint32_t faults,
                           EdgeMarks& marks);

/// At any stretch: centres of `decompositions` at once certify what they can see.
Protocol<> repair_in_clusters(Node& node, const Neighbourhood& neighbourhood,
                              const ClusterTask& certify, std::uint32_t decompositions,
                              EdgeMarks& marks);

}  // namespace lockstep::detail
