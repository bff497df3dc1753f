#include "lockstep/algorithms/refine/refine.hpp"

#include "lockstep/algorithms/refine/network_design.hpp"
#include "lockstep/algorithms/refine/refinement.hpp"

namespace lockstep {

void refine(Experiment& experiment) {
  experiment.begin_searching();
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
