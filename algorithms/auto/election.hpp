// Leader election with termination detection, in O(D) rounds and from counted messages alone.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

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
};

/// Every vertex starts a wave, the first in a scrambled order of IDs overruns the others, and
/// echoes tell it that it has reached its whole component. If the tree's height h is at most
/// `most_height`, all the component's nodes return together, after 3h + 2 rounds. Otherwise none
/// ever does, and they soon fall silent. It must begin at round 0.
Protocol<Election> elect_leader(Node& node, std::uint32_t most_height);

}  // namespace lockstep::detail
