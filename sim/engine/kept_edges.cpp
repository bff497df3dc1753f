#include "lockstep/sim/engine/kept_edges.hpp"

#include "lockstep/sim/engine/observer.hpp"

namespace lockstep {

std::vector<IncidentEdge> incident_edges(const Node& node) {
  std::vector<IncidentEdge> edges;
  edges.reserve(node.degree());
  for (const Port port : node.ports()) {
    if (node.has(port, Arc::out)) edges.push_back({port, Arc::out});
    if (node.directed() && node.has(port, Arc::in)) edges.push_back({port, Arc::in});
  }
  return edges;
}

void KeptEdges::tell_neighbours(Node& node) const {
  node.describe_messages("kept_arcs:number");
  for (const Port port : node.ports()) {
    const std::uint8_t own = arcs(port);
    if (own == 0) continue;
    // What leaves this end enters the other.
    node.send(port, static_cast<std::uint8_t>(node.directed() ? (own >> 1 | own << 1) & 3 : 1));
  }
}

void KeptEdges::learn_from_neighbours(const Node& node) {
  make_room(node);
  for (const Message message : node.inbox()) add(message.port(), message.as<std::uint8_t>());
  show(node);
}

void KeptEdges::show(const Node& node) const {
  if (detail::film_of(node) == nullptr) return;
  for (const IncidentEdge edge : incident_edges(node))
    node.show_edge(edge.port, has(edge) ? 1 : 0, "kept", edge.arc);
}

Protocol<> announce(Node& node, KeptEdges& kept) {
  kept.tell_neighbours(node);
  co_await next_round(node);
  kept.learn_from_neighbours(node);
}

Protocol<std::vector<VertexId>> learn_neighbours(Node& node) {
  node.describe_messages("id:vertex");
  node.broadcast(ByteWriter().number(node.id()));
  co_await next_round(node);
  std::vector<VertexId> neighbours(node.degree(), faults::silent_neighbour);
  for (const Message message : node.inbox()) {
    neighbours[raw(message.port())] = message.reader().number<VertexId>();
  }
  co_return neighbours;
}

}  // namespace lockstep
