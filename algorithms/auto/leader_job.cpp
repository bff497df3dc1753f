#include "lockstep/algorithms/auto/leader_job.hpp"

#include "lockstep/algorithms/sequential/greedy/ft_greedy.hpp"
#include "lockstep/algorithms/sequential/improve.hpp"
#include "lockstep/algorithms/two_spanner/central_lp.hpp"

namespace lockstep::detail {

namespace {

SpannerSize size_of(const Graph& graph, const EdgeSet& kept) {
  SpannerSize size;
  for (EdgeIndex edge = 0; edge < graph.edge_count(); ++edge) {
    if (!kept[edge]) continue;
    size.edges += 1;
    size.cost += graph.edge(edge).weight;
  }
  return size;
}

EdgeSet round_lp(const Graph& graph, ByteReader parameters, std::uint64_t seed, unsigned threads,
                 LeaderRemark& remark) {
  const LpRequest request = decode_lp_request(parameters);
  ClusterSolution lp =
      solve_fractionally(lp_problem(graph, request.faults), graph.edge_count(), request, threads);
  for (EdgeIndex edge = 0; edge < graph.edge_count(); ++edge) {
    remark.lp_value += graph.edge(edge).weight * to_real(lp.value_by_edge[edge]);
  }
  remark.of_lp = std::move(lp.remark);
  return round_by_thresholds(graph, lp.value_by_edge, draw_thresholds(graph.vertex_count(), seed),
                             parameters.plain<double>());
}

ClusterSolution solve_component(const ClusterView& component, ByteReader parameters,
                                unsigned threads) {
  const Graph& graph = component.inside;
  const SpannerRequest request = read_request(parameters);
  const auto hops = parameters.number<std::uint32_t>();
  const auto effort = parameters.plain<double>();
  const std::uint64_t seed = parameters.number();

  LeaderRemark remark;
  Improvement spanner{graph, request, hops,
                      parameters.done() ? ft_greedy_spanner(graph, request, seed)
                                        : round_lp(graph, parameters, seed, threads, remark),
                      EdgeSet(graph.edge_count(), true)};
  remark.sizes[0] = size_of(graph, spanner.kept);
  const EdgeSet satisfied = satisfied_edges(graph, spanner.kept, request, hops);
  for (EdgeIndex edge = 0; edge < graph.edge_count(); ++edge) {
    if (!satisfied[edge]) spanner.kept[edge] = true;
  }
  remark.sizes[1] = size_of(graph, spanner.kept);
  spanner.kept = prune(spanner);
  remark.sizes[2] = size_of(graph, spanner.kept);
  if (effort > 0) spanner.kept = local_search(spanner, effort, seed);
  return {{spanner.kept.begin(), spanner.kept.end()},
          ByteWriter().plain(remark.sizes).plain(remark.lp_value).raw(remark.of_lp).take()};
}

const JobKind component_job("component-spanner", cluster_job<solve_component>);
const JobKind component_lp_job("component-spanner-from-lp", cluster_job<solve_component>,
                               JobKind::Threads::many);

}  // namespace

ClusterTask leader_task(const GraphShape& shape, const RefinementPlan& refinement,
                        const std::optional<Rounding>& rounding, std::uint64_t seed) {
  ByteWriter parameters;
  write_request(refinement.request, parameters);
  parameters.number(hop_limit(shape, refinement.request)).plain(refinement.effort).number(seed);
  if (rounding) parameters.raw(encode(rounding->lp)).plain(rounding->alpha);
  return {{}, rounding ? &component_lp_job : &component_job, parameters.take()};
}

LeaderRemark LeaderRemark::decode(ByteView remark) {
  if (remark.empty()) return {};
  ByteReader reader(remark);
  return {reader.plain<StageSizes>(), reader.plain<double>(), copy_of(reader.rest())};
}

}  // namespace lockstep::detail
