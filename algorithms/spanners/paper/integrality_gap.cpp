// Brackets a relaxation's integrality gap on one graph. The integer optimum is at least the
// knapsack-cover LP's, and at most the cost of any spanner that local search finds.
#include "lockstep/algorithms/builtin.hpp"
#include "lockstep/algorithms/sequential/improve.hpp"
#include "lockstep/algorithms/spanners/paper/lp_settings.hpp"
#include "lockstep/algorithms/spanners/problem/requirements.hpp"
#include "lockstep/algorithms/spanners/spanner_algorithm.hpp"
#include "lockstep/algorithms/toolkit/shared_settings.hpp"
#include "lockstep/sim/shard/collect.hpp"

namespace lockstep::detail {
namespace {

void run_integrality_gap(Experiment& experiment) {
  require_stretch_two(experiment);
  require_exact_solvers("integrality-gap");
  const SpannerRequest request = request_of(experiment);
  const lp::Relaxation relaxation = relaxation_from(experiment.settings());
  const double effort = experiment.settings().real("effort");
  std::vector<double> values;
  experiment.build_on_root([&](const Graph& graph) {
    const lp::Problem problem = lp_problem(graph, request.faults);
    values = {lp::solve(problem, {.solver = lp::Solver::simplex, .relaxation = relaxation}).value,
              lp::solve(problem, {.gap = 1e-4}).lower_bound};
    const EdgeSet all(graph.edge_count(), true);
    return local_search({graph, request, 2, all, all}, effort, experiment.seed());
  });
  values = array_from<double>(experiment.ranks().broadcast(image_of(values)));
  const double relaxed = values[0];
  experiment.report("relaxation_value", relaxed);
  if (relaxed == 0) return;
  experiment.report("gap_at_least", std::max(1.0, values[1] / relaxed));
  experiment.report("gap_at_most", total_weight(experiment.subgraph().value()) / relaxed);
}

}  // namespace

Algorithm integrality_gap_algorithm() {
  return as_algorithm(
      {.name = "integrality-gap",
       .summary = "bounds on how far a relaxation's optimum lies below the best 2-spanner",
       .is_sequential = true,
       .settings = {relaxation_setting()},
       .run = run_integrality_gap,
       .default_stretch = 2});
}

}  // namespace lockstep::detail
