#include "lockstep/algorithms/refine/refine.hpp"

#include "lockstep/algorithms/refine/cluster_improvement.hpp"
#include "lockstep/algorithms/refine/repair.hpp"
#include "lockstep/sim/shard/collect.hpp"

namespace lockstep {
namespace {

using detail::EdgeMarks;

/// A pass works on a node's marks, and has nothing to return.
struct Done {};

/// An edge near a boundary in one decomposition is seldom so in the next.
constexpr std::uint32_t repair_decompositions = 3;
constexpr std::uint32_t prune_passes = 2;

/// A node's memory from phase to phase.
struct Refining {
  KeptEdges input;
  Neighbourhood neighbourhood{};
  EdgeMarks marks{};

  /// Ends a phase: the marks forget their visits, and give the edges that are kept.
  KeptEdges settle() {
    KeptEdges kept;
    for (std::size_t edge = 0; edge < marks.size(); ++edge) {
      marks[edge] &= detail::kept_mark;
      if (marks[edge] != 0) kept.keep(neighbourhood.edges[edge]);
    }
    return kept;
  }
};

Protocol<KeptEdges> repair(Node& node, Refining& state, const SpannerRequest& request,
                           const ClusterTask& certify) {
  node.begin_phase("repair");
  state.neighbourhood = co_await learn_neighbourhood(node);
  for (const IncidentEdge& edge : state.neighbourhood.edges) {
    state.marks.push_back(state.input.has(edge) ? detail::kept_mark : 0);
  }
  if (request.stretch == 2) {
    co_await detail::repair_two_hops(node, state.neighbourhood, request.faults, state.marks);
  } else {
    co_await detail::repair_in_clusters(node, state.neighbourhood, certify, repair_decompositions,
                                        state.marks);
  }
  co_return state.settle();
}

Protocol<Done> improve_once(Node& node, Refining& state, const ClusterTask& task) {
  const ClusterAnswer answer =
      co_await solve_in_clusters(node, state.neighbourhood, task, state.marks);
  for (std::size_t edge = 0; edge < state.marks.size(); ++edge) {
    if (answer.values[edge] == ClusterAnswer::between_clusters) continue;
    state.marks[edge] = static_cast<std::uint8_t>(answer.values[edge]);
  }
  co_return Done();
}

/// Each pass starts from the one before, so they cannot run at once.
Protocol<KeptEdges> improve(Node& node, Refining& state, const ClusterTask& task,
                            std::uint32_t passes) {
  const ProtocolStart<Done> pass = [&](Node& copy) { return improve_once(copy, state, task); };
  const CopyPlan plan{.copies = passes, .rounds_each = task.rounds(), .purpose = task.phase};
  co_await repeat(node, plan, pass);
  co_return state.settle();
}

void report_size(Experiment& experiment, const std::string& moment) {
  const Shard& spanner = experiment.spanner().value();
  experiment.report("edges_" + moment, static_cast<double>(spanner.edge_count()));
  experiment.report("cost_" + moment, total_weight(spanner));
}

}  // namespace

void refine(Experiment& experiment) {
  const SpannerRequest request = experiment.request();
  const Shard& graph = experiment.graph();
  const double effort = experiment.settings().real("effort");
  std::vector<Refining> states;
  for (KeptEdges& kept : experiment.kept_edges()) states.push_back({std::move(kept)});

  // Each node is handed its own state, and no other.
  const auto run_phase = [&](const std::function<Protocol<KeptEdges>(Node&, Refining&)>& phase) {
    experiment.set_spanner(experiment.simulation().run_protocol(
        [&](Node& node) { return phase(node, states[raw(graph.index_of(node.id()))]); }));
  };
  const auto run_passes = [&](double pass_effort, std::uint32_t passes) {
    const ClusterTask task =
        detail::improving_task(graph.shape(), request, pass_effort, experiment.seed());
    run_phase([&](Node& node, Refining& state) { return improve(node, state, task, passes); });
  };

  report_size(experiment, "before_refining");
  const ClusterTask certify = detail::certifying_task(graph.shape(), request);
  run_phase([&](Node& node, Refining& state) { return repair(node, state, request, certify); });
  report_size(experiment, "after_repair");
  run_passes(0, prune_passes);
  report_size(experiment, "after_pruning");
  if (effort > 0) run_passes(effort, experiment.settings().count("passes"));
}

}  // namespace lockstep
