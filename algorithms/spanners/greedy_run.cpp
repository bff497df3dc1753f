// The two sequential greedy spanners, as algorithms.
#include "lockstep/algorithms/experiment/builtin.hpp"
#include "lockstep/algorithms/experiment/shared_settings.hpp"
#include "lockstep/algorithms/sequential/greedy/ft_greedy.hpp"
#include "lockstep/algorithms/sequential/greedy/greedy.hpp"
#include "lockstep/algorithms/spanners/greedy_bounds.hpp"

namespace lockstep::detail {
namespace {

void run_greedy(Experiment& experiment) {
  if (!experiment.settings().flag("refine")) require_no_faults(experiment);
  experiment.build_on_root(
      [&](const Graph& graph) { return greedy_spanner(graph, experiment.request().stretch); });
  if (const auto bound = greedy_size_bound(experiment)) {
    experiment.report_bound({"edges",
                             static_cast<double>(experiment.spanner().value().edge_count()),
                             bound->edges(experiment.shape().vertices), bound->source});
  }
}

void run_ft_greedy(Experiment& experiment) {
  experiment.build_on_root([&](const Graph& graph) {
    return ft_greedy_spanner(graph, experiment.request(), experiment.seed());
  });
}

}  // namespace

Algorithm greedy_algorithm() {
  return {.name = "greedy",
          .summary = "the sequential greedy spanner, with lengths",
          .kind = Algorithm::Kind::sequential_spanner,
          .run = run_greedy};
}

Algorithm ft_greedy_algorithm() {
  return {.name = "ft-greedy",
          .summary = "Dinitz and Robelle's sequential greedy, for vertex or edge faults",
          .kind = Algorithm::Kind::sequential_spanner,
          .run = run_ft_greedy};
}

}  // namespace lockstep::detail
