#include "lockstep/algorithms/sequential/paths/subgraph.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "lockstep/support/hash.hpp"

namespace lockstep::detail {

Subgraph::Subgraph(const Graph& graph)
    : graph_(&graph),
      backward_rows_(graph.directed() ? graph.vertex_count() : 0),
      rows_(graph.vertex_count() + backward_rows_),
      full_degrees_(rows_.size()),
      positions_(2 * std::size_t{graph.edge_count()}),
      present_(graph.edge_count()),
      hub_edges_(least_hub_slots),
      hub_filter_(least_hub_slots),
      is_indexed_(graph.edge_count()) {
  for (const WeightedEdge& edge : graph.edges()) {
    ++full_degrees_[row_of(edge.source, forward)];
    ++full_degrees_[row_of(edge.target, backward)];
  }
  std::size_t first = 0;
  for (std::size_t index = 0; index < rows_.size(); ++index) {
    rows_[index] = {first, 0, std::min(full_degrees_[index], first_capacity)};
    first += rows_[index].capacity;
  }
  arcs_.reserve(2 * first);
  arcs_.resize(first);
}

Subgraph::Subgraph(const Graph& graph, const EdgeSet& edges) : Subgraph(graph) {
  for (EdgeIndex edge = 0; edge < graph.edge_count(); ++edge) {
    if (edges[edge]) add(edge);
  }
}

void Subgraph::add(EdgeIndex edge) {
  present_[edge] = true;
  index_if_at_hub(edge);
  for (const Heading heading : {forward, backward}) {
    const VertexId tail = start_of(graph_->edge(edge), heading);
    const VertexId head = other_end(graph_->edge(edge), tail);
    Row& row = rows_[row_of(tail, heading)];
    if (row.size == row.capacity) grow(row_of(tail, heading));
    position(edge, tail, head) = row.size;
    arcs_[row.first + row.size++] = {head, edge};
  }
}

void Subgraph::remove(EdgeIndex edge) {
  present_[edge] = false;
  for (const Heading heading : {forward, backward}) {
    const VertexId tail = start_of(graph_->edge(edge), heading);
    const std::uint32_t gap = position(edge, tail, other_end(graph_->edge(edge), tail));
    Row& row = rows_[row_of(tail, heading)];
    const HalfEdge last = arcs_[row.first + --row.size];
    arcs_[row.first + gap] = last;
    position(last.edge, tail, last.head) = gap;
  }
}

void Subgraph::restore(EdgeIndex edge) {
  present_[edge] = true;
  index_if_at_hub(edge);
  for (const Heading heading : {forward, backward}) {
    const VertexId tail = start_of(graph_->edge(edge), heading);
    const VertexId head = other_end(graph_->edge(edge), tail);
    Row& row = rows_[row_of(tail, heading)];
    const std::uint32_t gap = position(edge, tail, head);
    if (const HalfEdge moved = arcs_[row.first + gap]; gap != row.size) {
      arcs_[row.first + row.size] = moved;
      position(moved.edge, tail, moved.head) = row.size;
    }
    arcs_[row.first + gap] = {head, edge};
    ++row.size;
  }
}

EdgeIndex Subgraph::find_in_index(VertexId hub, VertexId head, Heading heading) const {
  const bool from_hub = graph_->directed() ? heading == forward : hub < head;
  const auto [source, target] = from_hub ? Edge{hub, head} : Edge{head, hub};
  const EdgeIndex edge = hub_edges_[hub_slot(source, target)].edge;
  return edge != no_edge && present_[edge] ? edge : no_edge;
}

void Subgraph::grow(std::size_t row_index) {
  Row& row = rows_[row_index];
  const std::size_t first = arcs_.size();
  row.capacity += std::min(row.capacity, full_degrees_[row_index] - row.capacity);
  arcs_.resize(first + row.capacity);
  std::copy_n(&arcs_[row.first], row.size, &arcs_[first]);
  row.first = first;
}

void Subgraph::index_if_at_hub(EdgeIndex edge) {
  if (is_indexed_[edge]) return;
  const WeightedEdge& ends = graph_->edge(edge);
  if (full_degrees_[row_of(ends.source, forward)] <= hub_degree &&
      full_degrees_[row_of(ends.target, backward)] <= hub_degree) {
    return;
  }
  if (2 * hub_edge_count_ >= hub_edges_.size()) rebuild_hub_index();
  insert_hub_edge({ends.source, ends.target, edge});
}

void Subgraph::rebuild_hub_index() {
  std::vector<HubEdge> present = std::move(hub_edges_);
  std::erase_if(present, [this](const HubEdge& slot) {
    if (slot.edge != no_edge) is_indexed_[slot.edge] = false;
    return slot.edge == no_edge || !contains(slot.edge);
  });
  hub_edges_.assign(std::bit_ceil(3 * present.size() + least_hub_slots), {});
  hub_filter_ = PairFilter(hub_edges_.size());
  hub_edge_count_ = 0;
  for (const HubEdge& entry : present) insert_hub_edge(entry);
}

void Subgraph::insert_hub_edge(const HubEdge& entry) {
  HubEdge& slot = hub_edges_[hub_slot(entry.source, entry.target)];
  if (slot.edge == no_edge) ++hub_edge_count_;
  slot = entry;
  hub_filter_.insert(entry.source, entry.target);
  is_indexed_[entry.edge] = true;
}

std::size_t Subgraph::hub_slot(VertexId source, VertexId target) const {
  const std::size_t mask = hub_edges_.size() - 1;
  for (std::size_t slot = mix(source, target) & mask;; slot = (slot + 1) & mask) {
    const HubEdge& entry = hub_edges_[slot];
    if (entry.edge == no_edge || (entry.source == source && entry.target == target)) return slot;
  }
}

}  // namespace lockstep::detail
