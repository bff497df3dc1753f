// A node's own part of a spanner.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "lockstep/sim/engine/protocol.hpp"

namespace lockstep {

/// One of a node's edges. An undirected edge is given as Arc::out at both its ends.
struct IncidentEdge {
  Port port;
  Arc arc;
};

/// In port order, an outgoing arc before the opposite one.
std::vector<IncidentEdge> incident_edges(const Node& node);

class KeptEdges {
 public:
  /// Keeps the port's edge; in a directed graph, whichever of the two arcs it has.
  void keep(Port port) { add(port, raw(Arc::out) | raw(Arc::in)); }
  void keep(IncidentEdge edge) { add(edge.port, raw(edge.arc)); }

  bool has(IncidentEdge edge) const { return (arcs(edge.port) & raw(edge.arc)) != 0; }

  /// The kept arcs of a port, as a sum of Arc values.
  std::uint8_t arcs(Port port) const { return raw(port) < arcs_.size() ? arcs_[raw(port)] : 0; }
  void add(Port port, unsigned arcs) {
    if (raw(port) >= arcs_.size()) arcs_.resize(raw(port) + std::size_t{1});
    arcs_[raw(port)] |= static_cast<std::uint8_t>(arcs);
  }

  /// Spares the list its growing, one port at a time.
  void make_room(const Node& node) {
    arcs_.resize(std::max<std::size_t>(arcs_.size(), node.degree()));
  }

  /// The two halves of the round that tells each edge's other end.
  void tell_neighbours(Node& node) const;
  void learn_from_neighbours(const Node& node);

  /// Has the report draw the node's edges as kept or not.
  void show(const Node& node) const;

 private:
  std::vector<std::uint8_t> arcs_;
};

/// The `kept` members of nodes' results.
template <class Result>
std::vector<KeptEdges> take_kept_edges(std::vector<Result> results) {
  std::vector<KeptEdges> kept;
  kept.reserve(results.size());
  for (Result& result : results) kept.push_back(std::move(result.kept));
  return kept;
}

/// One round, after which both ends of every kept edge know it.
Protocol<> announce(Node& node, KeptEdges& kept);

namespace faults {
/// Stands for the ID of a neighbour that has crashed, or whose message was lost.
inline constexpr VertexId silent_neighbour = ~VertexId{0};
}  // namespace faults

/// One round: the neighbours' IDs, by port.
Protocol<std::vector<VertexId>> learn_neighbours(Node& node);

}  // namespace lockstep
