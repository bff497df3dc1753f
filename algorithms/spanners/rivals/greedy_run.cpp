// The two sequential greedy spanners, as algorithms.
#include "lockstep/algorithms/builtin.hpp"
#include "lockstep/algorithms/sequential/certify/certifier.hpp"
#include "lockstep/algorithms/sequential/greedy/exact_greedy.hpp"
#include "lockstep/algorithms/sequential/greedy/ft_greedy.hpp"
#include "lockstep/algorithms/spanners/problem/requirements.hpp"
#include "lockstep/algorithms/spanners/refine/link_design.hpp"
#include "lockstep/algorithms/spanners/refine/plan_design.hpp"
#include "lockstep/algorithms/spanners/rivals/greedy_bounds.hpp"
#include "lockstep/algorithms/spanners/spanner_algorithm.hpp"
#include "lockstep/sim/shard/collect.hpp"

namespace lockstep::detail {
namespace {

/// Collective, with the result on the root.
std::vector<WeightedEdge> gather_existing(const Experiment& experiment) {
  const std::optional<Shard>& existing = experiment.terms().existing();
  const Graph gathered = existing ? gather_graph(*existing) : Graph();
  return {gathered.edges().begin(), gathered.edges().end()};
}

void run_greedy(Experiment& experiment) {
  if (const Settings& settings = experiment.settings(); is_plan(settings))
    return design_plan(experiment, settings.flag("refine") ? settings.real("effort") : 0);
  SpannerRequest request = request_of(experiment);
  if (!experiment.settings().flag("tolerant")) {
    if (!experiment.settings().flag("refine")) require_no_faults(experiment);
    request.faults = 0;
  }
  if (experiment.links()) return choose_links_greedily(experiment, request);
  const std::vector<WeightedEdge> existing = gather_existing(experiment);
  experiment.build_on_root([&](const Graph& graph) {
    EdgeSet kept(graph.edge_count());
    for (const WeightedEdge& edge : existing)
      kept[graph.edges_between(edge.source, edge.target).first] = true;
    return complete_by_length({graph, request, {}, kept}, kept, Certifier::exhaustive);
  });
  if (const auto bound = greedy_size_bound(experiment);
      bound && request.faults == 0 && !experiment.terms().existing()) {
    experiment.report_bound({"edges",
                             static_cast<double>(experiment.subgraph().value().edge_count()),
                             bound->edges(experiment.shape().vertices), bound->source});
  }
}

void run_ft_greedy(Experiment& experiment) {
  if (request_of(experiment).has_lengths(experiment.shape())) {
    experiment.note(
        "ft-greedy counts hops, so with lengths it keeps many edges, and below stretch 2 "
        "all; --algorithm greedy counts lengths, and takes --faults too");
  }
  experiment.build_on_root([&](const Graph& graph) {
    return ft_greedy_spanner(graph, request_of(experiment), experiment.seed());
  });
}

}  // namespace

Algorithm greedy_algorithm() {
  return as_algorithm(
      {.name = "greedy",
       .summary = "the exact sequential greedy spanner, with lengths and faults",
       .is_sequential = true,
       .settings = {SettingSpec::flag("tolerant", true, "false leaves the faults to --refine")},
       .run = run_greedy,
       .chooses_links = true});
}

Algorithm ft_greedy_algorithm() {
  return as_algorithm(
      {.name = "ft-greedy",
       .summary = "Dinitz and Robelle's sequential greedy, for vertex or edge faults",
       .is_sequential = true,
       .run = run_ft_greedy});
}

}  // namespace lockstep::detail
