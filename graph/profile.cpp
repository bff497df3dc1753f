#include "lockstep/graph/profile.hpp"

#include <algorithm>
#include <boost/pending/disjoint_sets.hpp>

#include "lockstep/graph/adjacency.hpp"

namespace lockstep {
namespace {

/// Each edge points to its end of higher degree, which leaves every vertex O(sqrt m) to look
/// through.
std::uint64_t count_triangles(const Graph& links, const std::vector<std::uint32_t>& degrees) {
  std::vector<WeightedEdge> arcs(links.edges().begin(), links.edges().end());
  for (WeightedEdge& arc : arcs) {
    if (degrees[arc.source] > degrees[arc.target]) std::swap(arc.source, arc.target);
  }
  const Adjacency upward(Graph({links.vertex_count(), true, false}, std::move(arcs)),
                         Adjacency::Side::out);
  std::vector<VertexId> marked_by(links.vertex_count(), links.vertex_count());
  std::uint64_t triangles = 0;
  for (VertexId lowest = 0; lowest < links.vertex_count(); ++lowest) {
    for (const auto& entry : upward[lowest]) marked_by[entry.neighbour] = lowest;
    for (const auto& middle : upward[lowest]) {
      for (const auto& highest : upward[middle.neighbour]) {
        triangles += marked_by[highest.neighbour] == lowest ? 1 : 0;
      }
    }
  }
  return triangles;
}

GraphProfile profile_of_links(const Graph& links) {
  const VertexId vertices = links.vertex_count();
  std::vector<std::uint32_t> degrees(vertices);
  boost::disjoint_sets_with_storage<> components(vertices);
  for (const WeightedEdge& link : links.edges()) {
    ++degrees[link.source];
    ++degrees[link.target];
    components.union_set(link.source, link.target);
  }
  std::vector<VertexId> sizes(vertices);
  for (VertexId vertex = 0; vertex < vertices; ++vertex) ++sizes[components.find_set(vertex)];
  return {.min_degree = std::ranges::min(degrees),
          .max_degree = std::ranges::max(degrees),
          .mean_degree = 2.0 * links.edge_count() / vertices,
          .isolated_vertices = static_cast<VertexId>(std::ranges::count(degrees, 0U)),
          .components = vertices - static_cast<VertexId>(std::ranges::count(sizes, 0U)),
          .largest_component = std::ranges::max(sizes),
          .triangles = count_triangles(links, degrees)};
}

}  // namespace

GraphProfile profile_of(const Graph& graph) {
  if (graph.vertex_count() == 0) return {};
  const auto edges = graph.edges();
  GraphProfile profile = graph.directed()
                             ? profile_of_links(Graph({graph.vertex_count(), false, false},
                                                      {edges.begin(), edges.end()}))
                             : profile_of_links(graph);
  if (!edges.empty()) {
    const auto [lightest, heaviest] = std::ranges::minmax(edges, {}, &WeightedEdge::weight);
    profile.min_weight = lightest.weight;
    profile.max_weight = heaviest.weight;
  }
  return profile;
}

}  // namespace lockstep
