#include "lockstep/algorithms/spanners/refine/design_job.hpp"

#include <algorithm>

#include "lockstep/algorithms/sequential/design.hpp"
#include "lockstep/algorithms/spanners/problem/request_in_clusters.hpp"

namespace lockstep::detail {
namespace {

ClusterSolution design_cluster(const ClusterView& cluster, ByteReader parameters,
                               unsigned /*threads*/) {
  const SpannerRequest request = read_whole_request(parameters);
  const auto has_start = parameters.plain<bool>();
  const auto vertices = parameters.number<VertexId>();
  const auto effort = parameters.plain<double>();
  const std::uint64_t seed = parameters.number();

  Network whole{cluster.inside, request, cluster.costs, {}};
  EdgeSet in_play;
  EdgeSet chosen;
  for (EdgeIndex edge = 0; edge < cluster.inside.edge_count(); ++edge) {
    const std::uint8_t mark = cluster.marks[edge];
    if (cluster.costs.empty()) whole.costs.push_back(cluster.inside.edge(edge).weight);
    whole.existing.push_back(mark == (settled_mark | chosen_mark));
    in_play.push_back(mark != settled_mark);
    chosen.push_back((mark & chosen_mark) != 0);
  }
  const Network network = whole.restricted(in_play);
  const Design design = design_in_graph_of(
      vertices, network, has_start ? std::optional(narrowed(chosen, in_play)) : std::nullopt,
      effort, seed);

  ClusterSolution solution{std::vector<std::uint32_t>(in_play.size())};
  for (std::size_t bit = 0; bit <= design.stages.size(); ++bit) {
    const EdgeSet edges =
        widened(bit < design.stages.size() ? design.stages[bit] : design.kept, in_play);
    for (EdgeIndex edge = 0; edge < edges.size(); ++edge)
      solution.value_by_edge[edge] |= edges[edge] ? 1U << bit : 0;
  }
  return solution;
}

const JobKind design_job("cluster-design", cluster_job<design_cluster>);

}  // namespace

ClusterTask design_task(const GraphShape& shape, const SpannerRequest& request, bool has_start,
                        double effort, std::uint64_t seed) {
  ByteWriter parameters;
  write_whole_request(request, parameters);
  parameters.plain(has_start);
  parameters.number(shape.vertices).plain(effort).number(seed);
  return {wide_decomposition(shape, request), &design_job, parameters.take()};
}

}  // namespace lockstep::detail
