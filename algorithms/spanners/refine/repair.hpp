// Makes any set of edges a valid spanner, by buying each edge that cannot be shown to be satisfied.
// Both ends of every edge must know whether it is kept, and do afterwards.
#pragma once

#include <cstdint>
#include <vector>

#include "lockstep/algorithms/sequential/request/spanner_request.hpp"
#include "lockstep/algorithms/toolkit/cluster_task.hpp"
#include "lockstep/sim/engine/copies.hpp"

namespace lockstep::detail {

/// By Neighbourhood::edges; see cluster_improvement.hpp.
using EdgeMarks = std::vector<std::uint8_t>;

/// Gives the edges inside the cluster the marks that its centre has answered.
inline void take_marks(const ClusterAnswer& answer, EdgeMarks& marks) {
  for (std::size_t edge = 0; edge < marks.size(); ++edge) {
    if (answer.values[edge] != ClusterAnswer::between_clusters)
      marks[edge] = static_cast<std::uint8_t>(answer.values[edge]);
  }
}

inline constexpr std::uint32_t most_hops_seen = 3;

/// In one round, in which neighbours swap their kept edges. It counts hops, and buys nothing that
/// is satisfied by paths of up to `most_hops_seen`.
Protocol<> repair_by_neighbours(Node& node, const Neighbourhood& neighbourhood,
                                const SpannerRequest& request, EdgeMarks& marks);

/// At any stretch: centres of `decompositions` at once certify what they can see.
Protocol<> repair_in_clusters(Node& node, const Neighbourhood& neighbourhood,
                              const ClusterTask& certify, std::uint32_t decompositions,
                              EdgeMarks& marks);

}  // namespace lockstep::detail
