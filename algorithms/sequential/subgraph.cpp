#include "lockstep/algorithms/sequential/subgraph.hpp"

#include <bit>
#include <utility>

#include "lockstep/sim/support/hash.hpp"

namespace lockstep::detail {

Subgraph::Subgraph(const Graph& graph)
    : graph_(&graph),
      backward_rows_(graph.directed() ? graph.vertex_count() : 0),
      rows_(graph.vertex_count() + backward_rows_),
      arcs_(2 * std::size_t{graph.edge_count()}),
      positions_(arcs_.size()),
      present_(graph.edge_count()) {
  for (const WeightedEdge& edge : graph.edges()) {
    ++rows_[row_of(edge.source, forward)].size;
    ++rows_[row_of(edge.target, backward)].size;
  }
  std::size_t first = 0;
  for (Row& row : rows_) {
    row.first = first;
    first += std::exchange(row.size, 0);
  }
  for (EdgeIndex edge = 0; edge < graph.edge_count(); ++edge) {
    for (const Direction direction : {forward, backward}) {
      const VertexId tail = start_of(graph.edge(edge), direction);
      const VertexId head = other_end(graph.edge(edge), tail);
      Row& row = rows_[row_of(tail, direction)];
      position(edge, tail, head) = row.size;
      arcs_[row.first + row.size++] = {head, edge};
    }
  }
  index_hub_edges();
}

Subgraph::Subgraph(const Graph& graph, const EdgeSet& edges) : Subgraph(graph) {
  for (EdgeIndex edge = 0; edge < graph.edge_count(); ++edge) {
    if (edges[edge]) add(edge);
  }
}

void Subgraph::add(EdgeIndex edge) {
  present_[edge] = true;
  move_arc(edge, forward, true);
  move_arc(edge, backward, true);
}

void Subgraph::remove(EdgeIndex edge) {
  present_[edge] = false;
  move_arc(edge, forward, false);
  move_arc(edge, backward, false);
}

EdgeIndex Subgraph::find(VertexId hub, VertexId head, Direction direction) const {
  const bool from_hub = graph_->directed() ? direction == forward : hub < head;
  const EdgeIndex edge = hub_edges_[from_hub ? hub_slot(hub, head) : hub_slot(head, hub)];
  return edge != no_edge && present_[edge] ? edge : no_edge;
}

void Subgraph::move_arc(EdgeIndex edge, Direction direction, bool present) {
  const VertexId tail = start_of(graph_->edge(edge), direction);
  Row& row = rows_[row_of(tail, direction)];
  Arc& border = arcs_[row.first + (present ? row.present++ : --row.present)];
  std::uint32_t& own_position = position(edge, tail, other_end(graph_->edge(edge), tail));
  Arc& own = arcs_[row.first + own_position];
  std::swap(own_position, position(border.edge, tail, border.head));
  std::swap(own, border);
}

void Subgraph::index_hub_edges() {
  std::vector<EdgeIndex> at_hubs;
  for (EdgeIndex edge = 0; edge < graph_->edge_count(); ++edge) {
    if (all_arcs(graph_->edge(edge).source, forward).size() > hub_degree ||
        all_arcs(graph_->edge(edge).target, backward).size() > hub_degree) {
      at_hubs.push_back(edge);
    }
  }
  hub_edges_.assign(std::bit_ceil(2 * at_hubs.size() + 1), no_edge);
  for (const EdgeIndex edge : at_hubs) {
    hub_edges_[hub_slot(graph_->edge(edge).source, graph_->edge(edge).target)] = edge;
  }
}

std::size_t Subgraph::hub_slot(VertexId source, VertexId target) const {
  const std::size_t mask = hub_edges_.size() - 1;
  for (std::size_t slot = mix(source, target) & mask;; slot = (slot + 1) & mask) {
    const EdgeIndex edge = hub_edges_[slot];
    if (edge == no_edge) return slot;
    if (graph_->edge(edge).source == source && graph_->edge(edge).target == target) return slot;
  }
}

}  // namespace lockstep::detail
