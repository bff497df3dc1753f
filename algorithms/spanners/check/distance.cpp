#include "lockstep/algorithms/spanners/check/distance.hpp"

#include <algorithm>
#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/dijkstra_shortest_paths_no_color_map.hpp>
#include <limits>
#include <set>

namespace lockstep::detail {

double distance_after_failures(const Graph& graph, const Witness& witness,
                               const SpannerRequest& request) {
  const std::set<VertexId> failed(witness.failed_vertices.begin(), witness.failed_vertices.end());
  const std::set<Edge> cut(witness.failed_edges.begin(), witness.failed_edges.end());
  std::vector<std::pair<VertexId, VertexId>> arcs;
  std::vector<double> lengths;
  for (const auto& [source, target, weight] : graph.edges()) {
    if (failed.contains(source) || failed.contains(target) || cut.contains({source, target}))
      continue;
    arcs.emplace_back(source, target);
    if (!graph.directed()) arcs.emplace_back(target, source);
    lengths.resize(arcs.size(), request.weights_are_costs() ? 1 : weight);
  }
  const boost::compressed_sparse_row_graph<boost::directedS, boost::no_property, double> survivors(
      boost::edges_are_unsorted_multi_pass, arcs.begin(), arcs.end(), lengths.begin(),
      graph.vertex_count());
  std::vector<double> distances(graph.vertex_count());
  boost::dijkstra_shortest_paths_no_color_map(
      survivors, witness.edge.source,
      boost::weight_map(boost::get(boost::edge_bundle, survivors))
          .distance_map(distances.data())
          .distance_inf(std::numeric_limits<double>::infinity()));
  return distances[witness.edge.target];
}

}  // namespace lockstep::detail
