#include "lockstep/algorithms/sequential/order/edge_order.hpp"

#include <algorithm>
#include <numeric>

namespace lockstep::detail {
namespace {

std::vector<std::uint32_t> first_integers(std::uint32_t count) {
  std::vector<std::uint32_t> integers(count);
  std::iota(integers.begin(), integers.end(), 0U);
  return integers;
}

/// A stable counting sort by keys below `bound`.
template <class Key>
std::vector<EdgeIndex> sorted_by(const std::vector<EdgeIndex>& edges, std::size_t bound, Key key) {
  std::vector<EdgeIndex> next(bound + 1);
  for (const EdgeIndex edge : edges) ++next[key(edge) + 1];
  std::partial_sum(next.begin(), next.end(), next.begin());
  std::vector<EdgeIndex> sorted(edges.size());
  for (const EdgeIndex edge : edges) sorted[next[key(edge)]++] = edge;
  return sorted;
}

std::vector<EdgeIndex> lightest_first(const Graph& graph, std::vector<EdgeIndex> edges) {
  if (graph.weighted()) {
    std::stable_sort(edges.begin(), edges.end(), [&](EdgeIndex a, EdgeIndex b) {
      return graph.edge(a).weight < graph.edge(b).weight;
    });
  }
  return edges;
}

std::vector<std::uint64_t> degrees_of(const Graph& graph) {
  std::vector<std::uint64_t> degrees(graph.vertex_count());
  for (const WeightedEdge& edge : graph.edges()) {
    ++degrees[edge.source];
    ++degrees[edge.target];
  }
  return degrees;
}

/// Star by star, from the vertex of highest score down.
std::vector<EdgeIndex> star_order(const Graph& graph, const std::vector<std::uint64_t>& scores) {
  std::vector<VertexId> vertices = first_integers(graph.vertex_count());
  std::stable_sort(vertices.begin(), vertices.end(),
                   [&](VertexId a, VertexId b) { return scores[a] > scores[b]; });
  std::vector<VertexId> ranks(vertices.size());
  for (VertexId rank = 0; rank < graph.vertex_count(); ++rank) ranks[vertices[rank]] = rank;
  const auto leaf = [&](EdgeIndex edge) {
    return std::max(ranks[graph.edge(edge).source], ranks[graph.edge(edge).target]);
  };
  const auto hub = [&](EdgeIndex edge) {
    return std::min(ranks[graph.edge(edge).source], ranks[graph.edge(edge).target]);
  };
  const auto by_leaf = sorted_by(first_integers(graph.edge_count()), ranks.size(), leaf);
  return lightest_first(graph, sorted_by(by_leaf, ranks.size(), hub));
}

}  // namespace

std::vector<EdgeIndex> hubs_first_order(const Graph& graph) {
  return star_order(graph, degrees_of(graph));
}

std::vector<EdgeIndex> jittered_hubs_order(const Graph& graph, FastRandom& random) {
  std::vector<std::uint64_t> scores = degrees_of(graph);
  for (std::uint64_t& score : scores) score *= 1024 + random.below(512);
  return star_order(graph, scores);
}

std::vector<EdgeIndex> shuffled_order(const Graph& graph, FastRandom& random) {
  std::vector<EdgeIndex> edges = first_integers(graph.edge_count());
  random.shuffle(edges);
  return lightest_first(graph, std::move(edges));
}

std::vector<EdgeIndex> index_order(const Graph& graph) {
  return lightest_first(graph, first_integers(graph.edge_count()));
}

}  // namespace lockstep::detail
