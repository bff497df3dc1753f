#include "lockstep/graph/adjacency.hpp"

#include <algorithm>
#include <numeric>

namespace lockstep {

Adjacency::Adjacency(const Graph& graph, Side side)
    : starts_(graph.vertex_count() + std::size_t{2}) {
  const bool at_source = !graph.directed() || side != Side::in;
  const bool at_target = !graph.directed() || side != Side::out;
  // Shifted by one place, the starts serve as cursors and end up where they belong.
  for (const WeightedEdge& edge : graph.edges()) {
    starts_[edge.source + std::size_t{2}] += at_source ? 1 : 0;
    starts_[edge.target + std::size_t{2}] += at_target ? 1 : 0;
  }
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  entries_.resize(starts_.back());
  for (EdgeIndex index = 0; index < graph.edge_count(); ++index) {
    const WeightedEdge& edge = graph.edge(index);
    if (at_source) entries_[starts_[edge.source + 1]++] = {edge.target, index};
    if (at_target) entries_[starts_[edge.target + 1]++] = {edge.source, index};
  }
  if (!graph.directed() || side != Side::both) return;
  for (VertexId vertex = 0; vertex < graph.vertex_count(); ++vertex) {
    std::ranges::sort(entries_.data() + starts_[vertex], entries_.data() + starts_[vertex + 1], {},
                      [&](const Entry& entry) {
                        return std::pair(entry.neighbour, graph.edge(entry.edge).source != vertex);
                      });
  }
}

}  // namespace lockstep
