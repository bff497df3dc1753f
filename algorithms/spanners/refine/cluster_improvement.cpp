#include "lockstep/algorithms/spanners/refine/cluster_improvement.hpp"

#include <algorithm>
#include <queue>

#include "lockstep/algorithms/sequential/improve.hpp"
#include "lockstep/algorithms/spanners/problem/request_in_clusters.hpp"
#include "lockstep/graph/adjacency.hpp"

namespace lockstep::detail {
namespace {

/// Hops from the nearest of `sources`, with `limit` for anything that far or further.
std::vector<std::uint64_t> hops_from(const Graph& graph, const Adjacency& edges_at,
                                     const std::vector<VertexId>& sources, std::uint64_t limit) {
  std::vector<std::uint64_t> hops(graph.vertex_count(), limit);
  std::queue<VertexId> queue;
  const auto reach = [&](VertexId vertex, std::uint64_t distance) {
    if (distance >= hops[vertex]) return;
    hops[vertex] = distance;
    queue.push(vertex);
  };
  for (const VertexId source : sources) reach(source, 0);
  for (; !queue.empty(); queue.pop()) {
    const VertexId vertex = queue.front();
    for (const Adjacency::Entry& entry : edges_at[vertex]) reach(entry.neighbour, hops[vertex] + 1);
  }
  return hops;
}

EdgeSet marked_kept(const ClusterView& cluster) {
  EdgeSet kept(cluster.marks.size());
  for (std::size_t edge = 0; edge < kept.size(); ++edge) {
    kept[edge] = (cluster.marks[edge] & kept_mark) != 0;
  }
  return kept;
}

/// The deep edges near one that no pass has visited.
EdgeSet edges_to_change(const ClusterView& cluster, const Adjacency& edges_at, const EdgeSet& deep,
                        std::uint64_t reach) {
  const Graph& graph = cluster.inside;
  std::vector<VertexId> unvisited;
  for (EdgeIndex edge = 0; edge < graph.edge_count(); ++edge) {
    if (!deep[edge] || (cluster.marks[edge] & visited_mark) != 0) continue;
    unvisited.insert(unvisited.end(), {graph.edge(edge).source, graph.edge(edge).target});
  }
  const auto hops = hops_from(graph, edges_at, unvisited, reach + 1);
  EdgeSet changeable(graph.edge_count());
  for (EdgeIndex edge = 0; edge < graph.edge_count(); ++edge) {
    changeable[edge] = deep[edge] && std::max(hops[graph.edge(edge).source],
                                              hops[graph.edge(edge).target]) <= reach;
  }
  return changeable;
}

ClusterSolution certify_cluster(const ClusterView& cluster, ByteReader parameters,
                                unsigned /*threads*/) {
  const SpannerRequest request = read_request(parameters);
  const EdgeSet satisfied = satisfied_edges(cluster.inside, marked_kept(cluster), request,
                                            parameters.number<std::uint32_t>());
  return {{satisfied.begin(), satisfied.end()}};
}

ClusterSolution improve_cluster(const ClusterView& cluster, ByteReader parameters,
                                unsigned /*threads*/) {
  const SpannerRequest request = read_request(parameters);
  const auto hop_limit = parameters.number<std::uint32_t>();
  const auto effort = parameters.plain<double>();
  const std::uint64_t seed = parameters.number();

  const Adjacency edges_at(cluster.inside, Adjacency::Side::both);
  const EdgeSet deep = deep_edges(cluster, hop_limit);
  Improvement improvement{
      cluster.inside, request, hop_limit, marked_kept(cluster),
      edges_to_change(cluster, edges_at, deep, static_cast<std::uint64_t>(request.stretch))};
  const EdgeSet& changeable = improvement.changeable;
  if (std::find(changeable.begin(), changeable.end(), true) != changeable.end()) {
    improvement.kept = effort > 0 ? local_search(improvement, effort, seed) : prune(improvement);
  }
  ClusterSolution solution;
  for (EdgeIndex edge = 0; edge < cluster.inside.edge_count(); ++edge) {
    const bool visited = deep[edge] || (cluster.marks[edge] & visited_mark) != 0;
    solution.value_by_edge.push_back((improvement.kept[edge] ? kept_mark : 0) |
                                     (visited ? visited_mark : 0));
  }
  return solution;
}

const JobKind certify_job("cluster-certify", cluster_job<certify_cluster>);
const JobKind improve_job("cluster-improve", cluster_job<improve_cluster>);

ByteWriter common_parameters(const GraphShape& shape, const SpannerRequest& request) {
  ByteWriter parameters;
  write_request(request, parameters);
  parameters.number(hop_limit(shape, request));
  return parameters;
}

}  // namespace

EdgeSet deep_edges(const ClusterView& cluster, std::uint32_t hop_limit) {
  std::vector<VertexId> border;
  border.reserve(cluster.boundary.size());
  for (const auto& edge : cluster.boundary) border.push_back(edge.member);
  const auto inward =
      hops_from(cluster.inside, {cluster.inside, Adjacency::Side::both}, border, hop_limit);
  EdgeSet deep;
  for (const WeightedEdge& edge : cluster.inside.edges()) {
    // The shortest cycle through the edge and an outside vertex, less one.
    deep.push_back(inward[edge.source] + inward[edge.target] + 2 > hop_limit);
  }
  return deep;
}

ClusterTask certifying_task(const GraphShape& shape, const SpannerRequest& request) {
  return {wide_decomposition(shape, request), &certify_job,
          common_parameters(shape, request).take(), "repair"};
}

ClusterTask improving_task(const GraphShape& shape, const SpannerRequest& request, double effort,
                           std::uint64_t seed) {
  return {wide_decomposition(shape, request), &improve_job,
          common_parameters(shape, request).plain(effort).number(seed).take(),
          effort > 0 ? "search" : "prune"};
}

}  // namespace lockstep::detail
