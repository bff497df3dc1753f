#include "lockstep/algorithms/spanners/refine/tile_job.hpp"

#include "lockstep/algorithms/sequential/certify/scope.hpp"
#include "lockstep/algorithms/sequential/design.hpp"
#include "lockstep/algorithms/spanners/problem/request_in_clusters.hpp"
#include "lockstep/algorithms/spanners/refine/cluster_improvement.hpp"

namespace lockstep::detail {
namespace {

/// The edges whose fate is the centre's to decide.
EdgeSet free_edges(const ClusterView& tile, const SpannerRequest& request, std::uint32_t hop_limit,
                   const EdgeSet& chosen) {
  const Graph& graph = tile.inside;
  if (tile.boundary.empty()) return EdgeSet(graph.edge_count(), true);
  EdgeSet settled;
  for (const std::uint8_t mark : tile.marks) settled.push_back((mark & settled_mark) != 0);
  EdgeSet free(graph.edge_count());
  // With lengths, a detour may have any number of hops, so that no edge is deep.
  if (!request.has_lengths(graph.shape())) {
    EdgeSet changeable = deep_edges(tile, hop_limit);
    for (EdgeIndex edge = 0; edge < graph.edge_count(); ++edge) {
      if (!chosen[edge]) changeable[edge] = true;
    }
    const Graph of_settled = graph.subgraph(settled);
    free = widened(find_scope({of_settled, request, hop_limit, narrowed(chosen, settled),
                               narrowed(changeable, settled)})
                       .free,
                   settled);
  }
  for (EdgeIndex edge = 0; edge < graph.edge_count(); ++edge) {
    if (!settled[edge]) free[edge] = true;
  }
  return free;
}

ClusterSolution search_tile(const ClusterView& tile, ByteReader parameters, unsigned /*threads*/) {
  const SpannerRequest request = read_whole_request(parameters);
  const auto hop_limit = parameters.number<std::uint32_t>();
  const auto effort = parameters.plain<double>();
  const std::uint64_t seed = parameters.number();

  EdgeSet chosen;
  for (const std::uint8_t mark : tile.marks) chosen.push_back((mark & chosen_mark) != 0);
  EdgeSet in_play = free_edges(tile, request, hop_limit, chosen);
  Network whole{tile.inside, request, tile.costs, {}};
  for (EdgeIndex edge = 0; edge < chosen.size(); ++edge) {
    if (tile.costs.empty()) whole.costs.push_back(tile.inside.edge(edge).weight);
    const bool stays =
        (chosen[edge] && !in_play[edge]) || (!tile.costs.empty() && tile.costs[edge] == 0);
    whole.existing.push_back(stays);
    if (stays) chosen[edge] = in_play[edge] = true;
  }
  const Design design =
      design_spanner(whole.restricted(in_play), narrowed(chosen, in_play), effort, seed);
  ClusterSolution solution;
  for (const bool is_kept : widened(design.kept, in_play))
    solution.value_by_edge.push_back(is_kept ? settled_mark | chosen_mark : settled_mark);
  return solution;
}

const JobKind tile_job("tile-search", cluster_job<search_tile>);

}  // namespace

ClusterTask tile_task(const GraphShape& shape, const SpannerRequest& request, double effort,
                      std::uint64_t seed) {
  ByteWriter parameters;
  write_whole_request(request, parameters);
  parameters.number(hop_limit(shape, request)).plain(effort).number(seed);
  return {{}, &tile_job, parameters.take(), "search"};
}

}  // namespace lockstep::detail
