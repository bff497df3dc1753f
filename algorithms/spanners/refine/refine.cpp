#include "lockstep/algorithms/spanners/refine/refine.hpp"

#include "lockstep/algorithms/spanners/refine/network_design.hpp"
#include "lockstep/algorithms/spanners/refine/refinement.hpp"
#include "lockstep/algorithms/spanners/refine/tile_search.hpp"

namespace lockstep {

namespace {

Protocol<KeptEdges> announced_edges(Node& node, KeptEdges own) {
  node.begin_phase("announce");
  co_await announce(node, own);
  co_return own;
}

/// Refinement starts from edges that both ends know, and only a message can tell the other end.
void announce_start(Experiment& experiment) {
  experiment.plan_rounds(1);
  std::vector<KeptEdges> own = experiment.kept_edges();
  experiment.set_subgraph(experiment.simulation().run_protocol([&](Node& node) {
    return announced_edges(node, std::move(own[raw(experiment.graph().index_of(node.id()))]));
  }));
}

}  // namespace

void refine(Experiment& experiment) {
  experiment.begin_searching();
  if (!experiment.announced()) announce_start(experiment);
  if (asks_for_tiles(experiment.settings())) return detail::search_in_tiles(experiment, true);
  if (detail::needs_network_design(experiment)) return detail::redesign_network(experiment);
  const detail::RefinementPlan plan(experiment);
  experiment.plan_rounds(plan.rounds());
  std::vector<KeptEdges> start = experiment.kept_edges();
  // Each node is handed its own edges, and no others.
  const auto at_node = [&](Node& node) {
    return detail::refine_edges(node, plan,
                                std::move(start[raw(experiment.graph().index_of(node.id()))]));
  };
  detail::report_refined(experiment, experiment.simulation().run_protocol(at_node));
}

}  // namespace lockstep
