#include "lockstep/graph/graph.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/sort/spreadsort/integer_sort.hpp>
#include <limits>

#include "lockstep/support/error.hpp"

namespace lockstep {
namespace {

/// Sorts by (source, target, weight), in place and in close to linear time.
void sort_edges(std::vector<WeightedEdge>& edges, std::uint64_t vertices) {
  const auto key = [vertices](const WeightedEdge& edge) {
    return edge.source * vertices + edge.target;
  };
  boost::sort::spreadsort::integer_sort(
      edges.begin(), edges.end(),
      [key](const WeightedEdge& edge, unsigned shift) { return key(edge) >> shift; },
      [key](const WeightedEdge& a, const WeightedEdge& b) { return key(a) < key(b); });
  for (auto run = edges.begin(); run != edges.end();) {
    const auto run_end = std::find_if(
        run + 1, edges.end(), [&](const WeightedEdge& edge) { return key(edge) != key(*run); });
    if (run_end - run > 1) std::sort(run, run_end);
    run = run_end;
  }
}

}  // namespace

void Graph::normalise_edges() {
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
  if (edges_.size() >= std::numeric_limits<EdgeIndex>::max()) {
    throw InputError("a graph held in one place must have fewer than 2^32 edges");
  }
}

Graph::Graph(GraphShape shape, std::vector<WeightedEdge> edges)
    : shape_(shape), edges_(std::move(edges)) {
  normalise_edges();
  if (!std::is_sorted(edges_.begin(), edges_.end())) sort_edges(edges_, shape_.vertices);
  const auto repeats = std::unique(edges_.begin(), edges_.end(), [](const auto& a, const auto& b) {
    return a.ends() == b.ends();
  });
  simplification_.repeated_edges = edges_.end() - repeats;
  edges_.erase(repeats, edges_.end());
}

Graph Graph::with_parallel_edges(GraphShape shape, std::vector<WeightedEdge> edges) {
  Graph graph;
  graph.shape_ = shape;
  graph.edges_ = std::move(edges);
  graph.normalise_edges();
  if (!std::ranges::is_sorted(graph.edges_, {}, &WeightedEdge::ends))
    std::ranges::stable_sort(graph.edges_, {}, &WeightedEdge::ends);
  graph.has_parallel_edges_ =
      std::ranges::adjacent_find(graph.edges_, {}, &WeightedEdge::ends) != graph.edges_.end();
  return graph;
}

std::pair<EdgeIndex, EdgeIndex> Graph::edges_between(VertexId source, VertexId target) const {
  if (!directed() && source > target) std::swap(source, target);
  const Edge ends{source, target};
  const auto first = std::ranges::lower_bound(edges_, ends, {}, &WeightedEdge::ends);
  const auto last = std::ranges::upper_bound(first, edges_.end(), ends, {}, &WeightedEdge::ends);
  return {static_cast<EdgeIndex>(first - edges_.begin()),
          static_cast<EdgeIndex>(last - edges_.begin())};
}

Graph Graph::subgraph(const EdgeSet& kept) const {
  std::vector<WeightedEdge> edges;
  for (EdgeIndex index = 0; index < edge_count(); ++index) {
    if (kept[index]) edges.push_back(edges_[index]);
  }
  return with_parallel_edges(shape_, std::move(edges));
}

EdgeSet detail::edges_also_in(const Graph& graph, const Graph& part) {
  EdgeSet shared(graph.edge_count());
  EdgeIndex next = 0;
  for (EdgeIndex edge = 0; edge < graph.edge_count(); ++edge) {
    while (next < part.edge_count() && part.edge(next) < graph.edge(edge)) ++next;
    shared[edge] = next < part.edge_count() && part.edge(next) == graph.edge(edge);
    if (shared[edge]) ++next;
  }
  return shared;
}

}  // namespace lockstep
