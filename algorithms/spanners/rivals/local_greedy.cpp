#include "lockstep/algorithms/spanners/rivals/local_greedy.hpp"

#include <algorithm>

#include "lockstep/algorithms/builtin.hpp"
#include "lockstep/algorithms/sequential/greedy/ft_greedy.hpp"
#include "lockstep/algorithms/spanners/problem/request_in_clusters.hpp"
#include "lockstep/algorithms/spanners/spanner_algorithm.hpp"
#include "lockstep/algorithms/toolkit/decomposition_settings.hpp"
#include "lockstep/algorithms/toolkit/repeated_task.hpp"
#include "lockstep/algorithms/toolkit/shared_settings.hpp"
#include "lockstep/support/portable_math.hpp"

namespace lockstep {
namespace {

ClusterSolution greedy_in_cluster(const ClusterView& cluster, ByteReader parameters,
                                  unsigned /*threads*/) {
  const SpannerRequest request = detail::read_request(parameters);
  const EdgeSet kept = ft_greedy_spanner(cluster.inside, request, parameters.number());
  return {{kept.begin(), kept.end()}};
}

const JobKind cluster_greedy_job("cluster-greedy", cluster_job<greedy_in_cluster>);

void run_ft_local_greedy(Experiment& experiment) {
  Settings& settings = experiment.settings();
  const detail::PaddedDecomposition padded = detail::derive_decomposition(experiment);
  // Enough for each of at most n^2 edges to lie in a cluster once.
  const double log_events =
      2 * detail::log_vertices(experiment.shape()) + detail::log_confidence(settings);
  const double needed = log_events / std::abs(portable_log(1 - padded.edge_probability));
  const std::uint32_t iterations = detail::derive_iterations(settings, needed);
  const LocalGreedyPlan plan(padded.decomposition, request_of(experiment), experiment.seed(),
                             iterations, detail::schedule_from(settings));
  experiment.plan_rounds(plan.rounds());
  std::vector<LocalGreedyResult> nodes =
      experiment.simulation().run_protocol([&](Node& node) { return local_greedy(node, plan); });
  experiment.report_clusters(nodes, &LocalGreedyResult::centre);
  experiment.set_subgraph(take_kept_edges(std::move(nodes)));
  // Both ends of an edge in a cluster have the centre's answer, and both buy any other.
  experiment.mark_announced();
  if (iterations < needed) return;
  experiment.report_bound({"rounds", static_cast<double>(experiment.rounds_so_far()),
                           static_cast<double>(plan.rounds()),
                           plan.copies.schedule == Schedule::parallel
                               ? "Dinitz and Robelle: (3R + 1) + 1"
                               : "Dinitz and Robelle with the iterations in turn: t (3R + 1) + 1"});
}

}  // namespace

LocalGreedyPlan::LocalGreedyPlan(const Decomposition& decomposition, const SpannerRequest& request,
                                 std::uint64_t seed, std::uint32_t iterations, Schedule schedule)
    : task{decomposition, &cluster_greedy_job}, copies{iterations, schedule, task.rounds()} {
  ByteWriter parameters;
  detail::write_request(request, parameters);
  task.parameters = parameters.number(seed).take();
}

Protocol<LocalGreedyResult> local_greedy(Node& node, const LocalGreedyPlan& plan) {
  node.begin_phase("neighbours");
  const Neighbourhood neighbourhood = co_await learn_neighbourhood(node);
  const std::vector<ClusterAnswer> answers =
      co_await clusters::repeat_task(node, plan.copies, neighbourhood, plan.task);

  LocalGreedyResult result;
  result.centre = answers.front().centre;
  for (std::size_t edge = 0; edge < neighbourhood.edges.size(); ++edge) {
    if (some_answer_is(answers, edge, 1) || !some_answer_is(answers, edge, 0)) {
      result.kept.keep(neighbourhood.edges[edge]);
    }
  }
  co_return result;
}

Algorithm detail::ft_local_greedy_algorithm() {
  SpannerAlgorithm algorithm{
      .name = "ft-local-greedy",
      .summary = "ft-greedy at the centres of O(log n) padded decompositions",
      .settings = {schedule_setting(Schedule::parallel), iterations_setting()},
      .run = run_ft_local_greedy};
  algorithm.add_settings(decomposition_settings());
  return as_algorithm(algorithm);
}

}  // namespace lockstep
