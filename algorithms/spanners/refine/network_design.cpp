#include "lockstep/algorithms/spanners/refine/network_design.hpp"

#include <algorithm>

#include "lockstep/algorithms/spanners/refine/design_job.hpp"
#include "lockstep/algorithms/spanners/refine/refinement.hpp"
#include "lockstep/algorithms/toolkit/election.hpp"
#include "lockstep/sim/engine/copies.hpp"

namespace lockstep::detail {
namespace {

constexpr std::uint32_t result_bit = 1U << refinement_stages.size();
constexpr std::uint32_t in_every_stage = 2 * result_bit - 1;

constexpr std::uint32_t passes_without_search = 2;
/// Under hop_limit: the start, the repair, and two passes of pruning.
constexpr Round steps_before_search = 4;

struct DesignPlan {
  ClusterTask task;
  /// None for no election.
  std::optional<std::uint32_t> most_height;
  std::uint32_t passes = 0;

  Round election_rounds() const { return most_height ? 3 * Round{*most_height} + 4 : 0; }
};

struct Designed {
  Refined edges;
  /// The leader, or the centre in the first decomposition.
  VertexId centre = 0;
};

/// A node's edges, and what has become of them so far.
struct EdgeStates {
  EdgeStates(Neighbourhood learnt, const OwnTerms& terms) : neighbourhood(std::move(learnt)) {
    for (const IncidentEdge& edge : neighbourhood.edges) {
      const int of_start = terms.start.has(edge) ? chosen_mark : 0;
      marks.push_back(static_cast<std::uint8_t>(
          terms.existing.has(edge) ? settled_mark | chosen_mark : of_start));
      if (terms.cost) neighbourhood.costs.push_back(terms.cost(edge));
    }
    values.assign(marks.size(), in_every_stage);
  }

  void settle(const ClusterAnswer& answer) {
    for (std::size_t edge = 0; edge < marks.size(); ++edge) {
      if ((marks[edge] & settled_mark) != 0 ||
          answer.values[edge] == ClusterAnswer::between_clusters)
        continue;
      values[edge] = answer.values[edge];
      marks[edge] = (values[edge] & result_bit) != 0 ? settled_mark | chosen_mark : settled_mark;
    }
  }

  /// An edge that no centre has settled is bought.
  Refined result() const {
    Refined refined;
    for (std::size_t edge = 0; edge < values.size(); ++edge) {
      for (std::size_t stage = 0; stage < refined.at_stage.size(); ++stage) {
        if ((values[edge] >> stage & 1) != 0)
          refined.at_stage[stage].keep(neighbourhood.edges[edge]);
      }
      if ((values[edge] & result_bit) != 0) refined.kept.keep(neighbourhood.edges[edge]);
    }
    return refined;
  }

  Neighbourhood neighbourhood;
  std::vector<std::uint8_t> marks;
  std::vector<std::uint32_t> values;
};

Protocol<VertexId> settle_in_clusters(Node& node, const ClusterTask& task, EdgeStates& edges) {
  const ClusterAnswer answer =
      co_await solve_in_clusters(node, edges.neighbourhood, task, edges.marks);
  edges.settle(answer);
  co_return answer.centre;
}

Protocol<Designed> design_at_node(Node& node, const DesignPlan& plan, OwnTerms terms) {
  if (plan.most_height) {
    node.begin_phase("elect");
    const std::optional<Election> election =
        co_await elect_leader(node, *plan.most_height, plan.election_rounds());
    if (election) {
      EdgeStates edges(neighbourhood_from(node, election->neighbours), terms);
      const Membership component = election->as_cluster();
      const ClusterAnswer answer = co_await solve_at_centre(
          node, edges.neighbourhood, plan.task, component, election->height, edges.marks);
      edges.settle(answer);
      co_return Designed{edges.result(), election->leader};
    }
  }
  node.begin_phase("neighbours");
  Neighbourhood neighbourhood = co_await learn_neighbourhood(node);
  EdgeStates edges(std::move(neighbourhood), terms);
  const ProtocolStart<VertexId> pass = [&](Node& copy) {
    return settle_in_clusters(copy, plan.task, edges);
  };
  const CopyPlan passes{
      .copies = plan.passes, .rounds_each = plan.task.rounds(), .purpose = "design"};
  const std::vector<VertexId> centres = co_await repeat(node, passes, pass);
  co_return Designed{edges.result(), centres.front()};
}

std::vector<Designed> run_design(Experiment& experiment, const DesignPlan& plan,
                                 std::vector<KeptEdges> start) {
  return experiment.simulation().run_protocol(
      [&](Node& node) { return design_at_node(node, plan, own_terms(experiment, node, start)); });
}

void report_designed(Experiment& experiment, std::vector<Designed> nodes) {
  std::vector<Refined> edges;
  edges.reserve(nodes.size());
  for (Designed& node : nodes) edges.push_back(std::move(node.edges));
  report_refined(experiment, std::move(edges));
}

ClusterTask task_of(const Experiment& experiment, bool has_start) {
  return design_task(experiment.shape(), request_of(experiment), has_start,
                     experiment.settings().real("effort"), experiment.seed());
}

}  // namespace

bool needs_network_design(const Experiment& experiment) {
  const SpannerRequest request = request_of(experiment);
  const bool limits_hops = experiment.settings().flag("hop_limit");
  if (experiment.terms().has_costs() || experiment.terms().existing()) return true;
  if (!experiment.shape().weighted) return false;
  // The passes know two tasks: the least cost at stretch 2 in hops, and at other stretches the
  // fewest edges under lengths, on paths of few hops.
  if (request.stretch == 2) return !(request.weights_are_costs() && request.minimises_cost());
  return request.weights_are_costs() || request.minimises_cost() || !limits_hops;
}

void design_network(Experiment& experiment, bool early_finish) {
  const bool searches = experiment.settings().real("effort") > 0;
  DesignPlan plan{task_of(experiment, false), std::nullopt,
                  searches ? experiment.settings().count("passes") : passes_without_search};
  if (early_finish) {
    // The same components finish early as under hop_limit, and the others are hardly slower.
    const Round steps = steps_before_search + (searches ? plan.passes : 0);
    const Round height = steps * plan.task.rounds() / 8;
    plan.most_height =
        static_cast<std::uint32_t>(std::min<Round>(height, experiment.shape().vertices));
  } else {
    experiment.plan_rounds(1 + plan.passes * plan.task.rounds());
  }
  std::vector<Designed> nodes =
      run_design(experiment, plan, std::vector<KeptEdges>(experiment.graph().local_count()));
  experiment.report_clusters(nodes, &Designed::centre);
  report_designed(experiment, std::move(nodes));
}

void redesign_network(Experiment& experiment) {
  const DesignPlan plan{task_of(experiment, true), experiment.shape().vertices};
  report_designed(experiment, run_design(experiment, plan, experiment.kept_edges()));
}

}  // namespace lockstep::detail
