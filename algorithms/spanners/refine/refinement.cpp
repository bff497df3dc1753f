#include "lockstep/algorithms/spanners/refine/refinement.hpp"

#include <string>

#include "lockstep/algorithms/spanners/refine/cluster_improvement.hpp"
#include "lockstep/algorithms/spanners/refine/repair.hpp"
#include "lockstep/sim/engine/copies.hpp"

namespace lockstep::detail {

namespace {

/// A pass works on a node's marks, and has nothing to return.
struct Done {};

/// An edge near a boundary in one decomposition is seldom so in the next.
constexpr std::uint32_t repair_decompositions = 3;
constexpr std::uint32_t prune_passes = 2;

/// Those that are marked as kept, which the report is shown.
KeptEdges shown_kept(const Node& node, const Neighbourhood& neighbourhood, const EdgeMarks& marks) {
  KeptEdges kept;
  for (std::size_t edge = 0; edge < marks.size(); ++edge) {
    if ((marks[edge] & kept_mark) != 0) kept.keep(neighbourhood.edges[edge]);
  }
  kept.show(node);
  return kept;
}

/// Ends a phase: the marks forget their visits, and give the edges that are kept.
KeptEdges settle(const Node& node, const Neighbourhood& neighbourhood, EdgeMarks& marks) {
  for (std::uint8_t& mark : marks) mark &= kept_mark;
  return shown_kept(node, neighbourhood, marks);
}

Protocol<Done> improve_once(Node& node, const Neighbourhood& neighbourhood, const ClusterTask& task,
                            EdgeMarks& marks) {
  const ClusterAnswer answer = co_await solve_in_clusters(node, neighbourhood, task, marks);
  take_marks(answer, marks);
  shown_kept(node, neighbourhood, marks);
  co_return Done();
}

/// Each pass starts from the one before, so they cannot run at once.
Protocol<> improve(Node& node, const Neighbourhood& neighbourhood, const ClusterTask& task,
                   std::uint32_t passes, EdgeMarks& marks) {
  const ProtocolStart<Done> pass = [&](Node& copy) {
    return improve_once(copy, neighbourhood, task, marks);
  };
  const CopyPlan plan{.copies = passes, .rounds_each = task.rounds(), .purpose = task.phase};
  co_await repeat(node, plan, pass);
}

}  // namespace

RefinementPlan::RefinementPlan(const Experiment& experiment)
    : request(request_of(experiment)),
      effort(experiment.settings().real("effort")),
      search_passes(effort > 0 ? experiment.settings().count("passes") : 0),
      certify(certifying_task(experiment.shape(), request)),
      prune(improving_task(experiment.shape(), request, 0, experiment.seed())),
      search(improving_task(experiment.shape(), request, effort, experiment.seed())) {}

Round RefinementPlan::rounds() const {
  const Round repair = 1 + (request.stretch == 2 ? 1 : certify.rounds());
  return repair + prune_passes * prune.rounds() + search_passes * search.rounds();
}

Protocol<Refined> refine_edges(Node& node, const RefinementPlan& plan, KeptEdges start) {
  Refined refined;
  node.begin_phase("repair");
  const Neighbourhood neighbourhood = co_await learn_neighbourhood(node);
  EdgeMarks marks;
  for (const IncidentEdge& edge : neighbourhood.edges)
    marks.push_back(start.has(edge) ? kept_mark : 0);
  refined.at_stage[0] = std::move(start);

  if (plan.request.stretch == 2) {
    co_await repair_by_neighbours(node, neighbourhood, plan.request, marks);
  } else {
    co_await repair_in_clusters(node, neighbourhood, plan.certify, repair_decompositions, marks);
  }
  refined.at_stage[1] = settle(node, neighbourhood, marks);

  co_await improve(node, neighbourhood, plan.prune, prune_passes, marks);
  refined.at_stage[2] = settle(node, neighbourhood, marks);

  co_await improve(node, neighbourhood, plan.search, plan.search_passes, marks);
  refined.kept = settle(node, neighbourhood, marks);
  co_return refined;
}

OwnTerms own_terms(const Experiment& experiment, const Node& node, std::vector<KeptEdges>& start) {
  const EdgeTerms& terms = experiment.terms();
  const LocalIndex vertex = experiment.graph().index_of(node.id());
  OwnTerms own{terms.existing_at(vertex), std::move(start[raw(vertex)]), {}};
  if (terms.has_costs())
    own.cost = [&terms, vertex](IncidentEdge edge) { return terms.cost(vertex, edge); };
  return own;
}

void report_size(Experiment& experiment, std::string_view moment, SpannerSize apart) {
  const Shard& spanner = experiment.subgraph().value();
  experiment.report("edges_" + std::string(moment),
                    static_cast<double>(spanner.edge_count()) + apart.edges);
  experiment.report("cost_" + std::string(moment),
                    experiment.terms().cost_of(spanner) + apart.cost);
}

void report_refined(Experiment& experiment, std::vector<Refined> nodes,
                    const StageSizes& refined_apart) {
  for (std::size_t stage = 0; stage < refinement_stages.size(); ++stage) {
    std::vector<KeptEdges> kept;
    kept.reserve(nodes.size());
    for (Refined& node : nodes) kept.push_back(std::move(node.at_stage[stage]));
    experiment.set_subgraph(std::move(kept));
    report_size(experiment, refinement_stages[stage], refined_apart[stage]);
  }
  experiment.set_subgraph(take_kept_edges(std::move(nodes)));
  experiment.mark_final();
}

}  // namespace lockstep::detail
