// Built-in algorithms as steps of a program of one's own. All nodes must make the same call in the
// same round, and those of a component go on together. Each call draws anew.
#pragma once

#include <optional>
#include <set>

#include "lockstep/sim/engine/protocol.hpp"

namespace lockstep::toolkit::steps {

/// The hops from the vertex with that ID, in n rounds.
Protocol<std::optional<std::uint32_t>> bfs(Node& node, VertexId source);

/// Nodes end these at different times, so all wait until `rounds` have passed. The default is
/// O(log n), and enough w.h.p. A node that needs more is a ModelViolation.
Protocol<bool> luby_mis(Node& node, std::optional<Round> rounds = {});
Protocol<bool> ghaffari_mis(Node& node, std::optional<Round> rounds = {});
Protocol<std::optional<Port>> maximal_matching(Node& node, std::optional<Round> rounds = {});

/// The node's colour. The IDs are the first colours, and the first two need knows_max_degree.
Protocol<std::uint64_t> linial_colouring(Node& node);
Protocol<std::uint64_t> delta_colouring(Node& node);
/// Colours the edges to the parents properly, whatever else the graph has.
Protocol<std::uint64_t> cole_vishkin(Node& node, std::optional<Port> parent);

/// With the iterations at once. By default there are as many as the proof needs.
Protocol<bool> dominating_set(Node& node, std::optional<std::uint32_t> iterations = {});

/// The ports of the edges that are chosen. Both ends of each know it.
Protocol<std::set<Port>> mst(Node& node);
/// Likewise, for an odd `stretch`, in (stretch + 3) / 2 rounds. The last two count hops.
Protocol<std::set<Port>> baswana_sen(Node& node, std::uint32_t stretch);
Protocol<std::set<Port>> derbel(Node& node, std::uint32_t stretch);
Protocol<std::set<Port>> elkin_neiman(Node& node, std::uint32_t stretch);

}  // namespace lockstep::toolkit::steps
