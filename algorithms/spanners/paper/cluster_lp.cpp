#include "lockstep/algorithms/spanners/paper/cluster_lp.hpp"

#include <map>

#include "lockstep/support/interruption.hpp"
#include "lockstep/support/job_progress.hpp"

namespace lockstep {
namespace {

ClusterSolution solve_cluster(const ClusterView& cluster, ByteReader parameters, unsigned threads) {
  const LpRequest request = detail::decode_lp_request(parameters);
  return detail::solve_fractionally(lp_problem(cluster, request.faults),
                                    cluster.inside.edge_count(), request, threads);
}

const JobKind cluster_lp_job("cluster-lp", cluster_job<solve_cluster>, JobKind::Threads::many);

}  // namespace

LpRemark LpRemark::decode(ByteView remark) {
  if (remark.empty()) return {};
  ByteReader reader(remark);
  return {reader.plain<double>(), reader.number() != 0};
}

lp::Problem lp_problem(const ClusterView& cluster, std::uint32_t faults) {
  lp::Problem problem = lp_problem(cluster.inside, faults);
  std::map<VertexId, std::uint32_t> outsiders;
  for (const auto& [member, outsider, arc] : cluster.boundary) {
    const auto [entry, is_new] = outsiders.try_emplace(outsider, problem.vertices);
    if (is_new) ++problem.vertices;
    lp::Edge edge{member, entry->second, 0, true};
    if (arc == Arc::in) std::swap(edge.source, edge.target);
    problem.edges.push_back(edge);
  }
  return problem;
}

ClusterTask cluster_lp_task(const Decomposition& decomposition, const LpRequest& request) {
  return {.decomposition = decomposition,
          .job = &cluster_lp_job,
          .parameters = detail::encode(request),
          .shown_as = "LP value",
          .unit = whole_edge};
}

namespace detail {

/// Added to the solver's number.
constexpr unsigned triangles_mark = 64;

Bytes encode(const LpRequest& request) {
  return ByteWriter()
      .number(request.faults)
      .number(static_cast<unsigned>(request.solver) + (request.with_triangles ? triangles_mark : 0))
      .plain(request.gap)
      .take();
}

LpRequest decode_lp_request(ByteReader& reader) {
  const auto faults = reader.number<std::uint32_t>();
  const auto solver = reader.number<unsigned>();
  return {faults, static_cast<lp::Solver>(solver % triangles_mark), reader.plain<double>(),
          solver >= triangles_mark};
}

ClusterSolution solve_fractionally(const lp::Problem& problem, std::size_t edges,
                                   const LpRequest& request, unsigned threads) {
  constexpr double least_seconds = 1e-6;
  const double seconds = ProgressSpan::deadlines().of_span.seconds_left();
  const lp::Solution solution = lp::solve(
      problem, {.solver = request.solver,
                .relaxation = request.with_triangles ? lp::Relaxation::triangle
                                                     : lp::Relaxation::knapsack_cover,
                .gap = request.gap,
                .threads = threads,
                .time_limit_s = std::max(seconds, least_seconds),
                .on_progress = [](const lp::Progress& /*state*/) { throw_if_cancelled(); }});
  ClusterSolution result;
  result.value_by_edge.reserve(edges);
  for (std::size_t edge = 0; edge < edges; ++edge) {
    result.value_by_edge.push_back(round_up(solution.x[edge] * whole_edge));
  }
  result.remark = ByteWriter().plain(solution.lower_bound).number(solution.converged).take();
  return result;
}

}  // namespace detail
}  // namespace lockstep
