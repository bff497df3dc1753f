#include "lockstep/algorithms/spanners/auto/leader_job.hpp"

#include "lockstep/algorithms/sequential/bound/cut_bound.hpp"
#include "lockstep/algorithms/sequential/bound/lower_bound.hpp"
#include "lockstep/algorithms/sequential/greedy/ft_greedy.hpp"
#include "lockstep/algorithms/sequential/improve.hpp"
#include "lockstep/algorithms/sequential/whole_search.hpp"
#include "lockstep/algorithms/spanners/auto/bands.hpp"
#include "lockstep/algorithms/spanners/paper/central_lp.hpp"
#include "lockstep/algorithms/spanners/paper/cluster_lp.hpp"
#include "lockstep/algorithms/spanners/problem/request_in_clusters.hpp"
#include "lockstep/support/job_progress.hpp"

namespace lockstep::detail {

namespace {

/// Shares of the time, roughly.
constexpr double lp_solved_at = 0.15;
constexpr double branching_from = 0.6;

/// The LP's, rounded up where that is right.
double bound_of_lp(const Graph& graph, ByteView remark) {
  const double bound = LpRemark::decode(remark).lower_bound;
  const auto is_whole = [](const WeightedEdge& edge) {
    return edge.weight == std::floor(edge.weight);
  };
  return std::ranges::all_of(graph.edges(), is_whole) ? std::ceil(bound * (1 - 1e-9)) : bound;
}

SpannerSize size_of(const Graph& graph, const EdgeSet& kept) {
  SpannerSize size;
  for (EdgeIndex edge = 0; edge < graph.edge_count(); ++edge) {
    if (!kept[edge]) continue;
    size.edges += 1;
    size.cost += graph.edge(edge).weight;
  }
  return size;
}

/// Leaves the LP's values in `x`.
EdgeSet round_lp(const Graph& graph, ByteReader parameters, std::uint64_t seed, unsigned threads,
                 LeaderRemark& remark, std::vector<double>& x) {
  const ProgressSpan span(0, lp_solved_at);
  const LpRequest request = decode_lp_request(parameters);
  ClusterSolution lp =
      solve_fractionally(lp_problem(graph, request.faults), graph.edge_count(), request, threads);
  for (EdgeIndex edge = 0; edge < graph.edge_count(); ++edge) {
    x.push_back(to_real(lp.value_by_edge[edge]));
    remark.lp_value += graph.edge(edge).weight * x.back();
  }
  remark.of_lp = std::move(lp.remark);
  return round_by_thresholds(graph, lp.value_by_edge, draw_thresholds(graph.vertex_count(), seed),
                             parameters.plain<double>());
}

struct LeaderParameters {
  explicit LeaderParameters(ByteReader reader)
      : request(read_request(reader)),
        hops(reader.number<std::uint32_t>()),
        effort(reader.plain<double>()),
        seed(reader.number()),
        of_rounding(reader.rest()) {}

  SpannerRequest request;
  std::uint32_t hops;
  double effort;
  std::uint64_t seed;
  ByteReader of_rounding;
};

/// The remark, and a flag for each edge. A component of several bands is left unsearched.
Bytes solve_component(ByteView input, unsigned threads) {
  const ClusterInput given(input);
  const Graph& graph = given.cluster.inside;
  const auto [request, hops, effort, seed, of_rounding] = LeaderParameters(given.parameters);

  LeaderRemark remark;
  std::vector<double> x;
  ProgressSpan::report(of_rounding.done() ? "greedy start" : "solving the LP", 0);
  Improvement spanner{graph, request, hops,
                      of_rounding.done() ? ft_greedy_start(graph, request, seed)
                                         : round_lp(graph, of_rounding, seed, threads, remark, x),
                      EdgeSet(graph.edge_count(), true)};
  remark.sizes[0] = size_of(graph, spanner.kept);
  const double own_effort = Bands(graph, hops).are_several() ? 0 : effort;
  const bool branches =
      graph.edge_count() <= most_branched_edges && !request.has_lengths(graph.shape());
  std::optional<ProgressSpan> span(std::in_place, of_rounding.done() ? 0 : lp_solved_at,
                                   branches ? branching_from : 1);
  // The greedy start is valid, and there its paths are within the hop limit.
  if (suits_whole_search(graph, request, hops)) {
    const WholeSearch found = search_whole(spanner, own_effort, seed, threads);
    remark.sizes[1] = remark.sizes[0];
    remark.sizes[2] = size_of(graph, found.pruned);
    spanner.kept = found.best;
  } else {
    const EdgeSet satisfied = satisfied_edges(graph, spanner.kept, request, hops);
    for (EdgeIndex edge = 0; edge < graph.edge_count(); ++edge) {
      if (!satisfied[edge]) spanner.kept[edge] = true;
    }
    remark.sizes[1] = size_of(graph, spanner.kept);
    spanner.kept = prune(spanner);
    remark.sizes[2] = size_of(graph, spanner.kept);
    if (own_effort > 0)
      spanner.kept =
          guided_search(spanner, {x, threads, bound_of_lp(graph, remark.of_lp)}, own_effort, seed);
  }
  if (branches) {
    span.emplace(branching_from, 1);
    spanner.kept =
        improved_by_branching(Network::by_weights(graph, request), spanner.kept, own_effort);
  }
  ByteWriter result;
  result.blob(ByteWriter().plain(remark.sizes).plain(remark.lp_value).raw(remark.of_lp));
  for (const bool is_kept : spanner.kept) result.plain(is_kept);
  return result.take();
}

const JobKind component_job("component-spanner", solve_component, JobKind::Threads::many);

Protocol<Bytes> lead(Node& node, const JobKind& job, Bytes input) {
  const Bytes solved = co_await compute(node, job, input);
  const ClusterInput given(input);
  const Graph& graph = given.cluster.inside;
  const LeaderParameters asked(given.parameters);
  ByteReader reader(solved);
  const Bytes remark = copy_of(reader.blob());
  Improvement spanner{graph, asked.request, asked.hops, {}, {}};
  while (!reader.done()) spanner.kept.push_back(reader.plain<bool>());
  const Bands bands(graph, asked.hops);
  if (asked.effort > 0 && bands.are_several())
    spanner.kept = co_await bands.search(node, spanner, asked.effort, asked.seed);
  const ClusterSolution solution{{spanner.kept.begin(), spanner.kept.end()}, remark};
  co_return cluster_result(solution);
}

}  // namespace

ClusterTask leader_task(const GraphShape& shape, const RefinementPlan& refinement,
                        const std::optional<Rounding>& rounding, std::uint64_t seed) {
  ByteWriter parameters;
  write_request(refinement.request, parameters);
  parameters.number(hop_limit(shape, refinement.request)).plain(refinement.effort).number(seed);
  if (rounding) parameters.raw(encode(rounding->lp)).plain(rounding->alpha);
  return {{}, &component_job, parameters.take(), {}, lead};
}

LeaderRemark LeaderRemark::decode(ByteView remark) {
  if (remark.empty()) return {};
  ByteReader reader(remark);
  return {reader.plain<StageSizes>(), reader.plain<double>(), copy_of(reader.rest())};
}

}  // namespace lockstep::detail
