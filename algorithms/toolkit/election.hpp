// Leader election with termination detection, in O(D) rounds and from counted messages alone.
#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <vector>

#include "lockstep/algorithms/toolkit/decomposition.hpp"
#include "lockstep/sim/engine/protocol.hpp"

namespace lockstep::detail {

/// A node's place in its component's tree of shortest paths.
struct Election {
  VertexId leader = 0;
  /// Unset at the leader.
  std::optional<Port> parent;
  std::uint32_t depth = 0;
  /// The tree's.
  std::uint32_t height = 0;
  /// By port.
  std::vector<VertexId> neighbours;
  std::vector<Port> children{};

  /// The component as one cluster, whose radius is the height.
  Membership as_cluster() const {
    return {leader, {{0, height - depth, parent}}, std::vector<bool>(neighbours.size(), true)};
  }
};

/// Every vertex starts a wave, the first in a scrambled order of IDs overruns the others, and
/// echoes tell it that it has reached its whole component. If the tree's height h is at most
/// `most_height`, all the component's nodes return together, after 3h + 2 rounds. Otherwise they
/// soon fall silent, and return nothing at `deadline`, if ever. That must be later than any
/// victory, and counts from the election's start. With `ports`, only those edges are used; their
/// other ends must name them too.
Protocol<std::optional<Election>> elect_leader(Node& node, std::uint32_t most_height,
                                               Round deadline = on_message_only,
                                               const std::set<Port>* ports = nullptr);

}  // namespace lockstep::detail
