// Theorem 3.3: solve the whole LP, then round it with Algorithm 1.
#include "lockstep/algorithms/builtin.hpp"
#include "lockstep/algorithms/spanners/paper/central_lp.hpp"
#include "lockstep/algorithms/spanners/paper/lp_settings.hpp"
#include "lockstep/algorithms/spanners/problem/requirements.hpp"
#include "lockstep/algorithms/spanners/spanner_algorithm.hpp"
#include "lockstep/algorithms/toolkit/shared_settings.hpp"

namespace lockstep::detail {
namespace {

void run_ft2_central(Experiment& experiment) {
  require_stretch_two(experiment);
  const LpRequest request = derive_lp_request(experiment);
  const double alpha = derive_alpha(experiment);
  const std::vector<Fraction> x = solve_central_lp(experiment, request);
  experiment.build_on_root([&](const Graph& graph) {
    return round_by_thresholds(graph, x, draw_thresholds(graph.vertex_count(), experiment.seed()),
                               alpha);
  });
  if (alpha < proved_alpha(experiment)) return;
  report_cost_ratio(experiment, 2 * alpha * (1 + request.gap),
                    "Theorem 3.3, in expectation: 2 alpha (1 + gap)");
}

}  // namespace

Algorithm ft2_central_algorithm() {
  SpannerAlgorithm algorithm{.name = "ft2-central",
                             .summary = "Theorem 3.3: the whole LP, then Algorithm 1",
                             .is_sequential = true,
                             .settings = {failure_probability_setting()},
                             .run = run_ft2_central,
                             .default_stretch = 2};
  algorithm.add_settings(lp_rounding_settings());
  return as_algorithm(algorithm);
}

}  // namespace lockstep::detail
