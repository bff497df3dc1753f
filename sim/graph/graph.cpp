#include "lockstep/sim/graph/graph.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "lockstep/sim/support/error.hpp"

namespace lockstep {

Graph::Graph(GraphShape shape, std::vector<WeightedEdge> edges)
    : shape_(shape), edges_(std::move(edges)) {
  for (WeightedEdge& edge : edges_) {
    if (std::max(edge.source, edge.target) >= shape_.vertices) {
      throw InputError(fmt::format("edge ({}, {}) does not fit a graph of {} vertices", edge.source,
                                   edge.target, shape_.vertices));
    }
    if (!shape_.directed && edge.source > edge.target) std::swap(edge.source, edge.target);
    if (!shape_.weighted) edge.weight = 1;
  }
  simplification_.loops =
      std::erase_if(edges_, [](const WeightedEdge& edge) { return edge.source == edge.target; });
  if (!std::is_sorted(edges_.begin(), edges_.end())) std::sort(edges_.begin(), edges_.end());
  const auto repeats = std::unique(edges_.begin(), edges_.end(), [](const auto& a, const auto& b) {
    return a.source == b.source && a.target == b.target;
  });
  simplification_.repeated_edges = edges_.end() - repeats;
  edges_.erase(repeats, edges_.end());
  if (edges_.size() >= std::numeric_limits<EdgeIndex>::max()) {
    throw InputError("a graph held in one place must have fewer than 2^32 edges");
  }
}

Graph Graph::subgraph(const EdgeSet& kept) const {
  std::vector<WeightedEdge> edges;
  for (EdgeIndex index = 0; index < edge_count(); ++index) {
    if (kept[index]) edges.push_back(edges_[index]);
  }
  return {shape_, std::move(edges)};
}

}  // namespace lockstep
