// The best spanner that can be found for a Network, on paths of any number of hops.
#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "lockstep/algorithms/sequential/request/network.hpp"

namespace lockstep::detail {

struct Design {
  /// The start; that with what it leaves unsatisfied bought; and that pruned.
  std::array<EdgeSet, 3> stages;
  EdgeSet kept;
};

/// Without a `start` it begins from the greedy spanner. No stage after the second raises the
/// objective, and the second changes no valid start.
Design design_spanner(const Network& network, const std::optional<EdgeSet>& start, double effort,
                      std::uint64_t seed);

/// The same for the network of a whole graph of so many vertices, or of one of its clusters. A
/// small graph is done in moments anyway, so it gets more steps for each edge, and then branching.
Design design_in_graph_of(VertexId vertices, const Network& network,
                          const std::optional<EdgeSet>& start, double effort, std::uint64_t seed);

}  // namespace lockstep::detail
