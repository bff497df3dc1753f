#include "lockstep/algorithms/experiment/experiment.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "lockstep/algorithms/experiment/goal_settings.hpp"
#include "lockstep/algorithms/experiment/link_terms.hpp"
#include "lockstep/algorithms/experiment/old_formats.hpp"
#include "lockstep/experiments/trial/general_settings.hpp"
#include "lockstep/sim/shard/collect.hpp"
#include "lockstep/sim/support/error.hpp"

namespace lockstep {

SpannerRequest request_from(const Settings& settings) {
  using Weights = SpannerRequest::Weights;
  using Objective = SpannerRequest::Objective;
  SpannerRequest request{
      settings.real("stretch"), settings.count("faults"),
      settings.text("fault_kind") == "edge" ? FaultKind::edge : FaultKind::vertex};
  if (!experiments::detail::general_value(settings, "cost_key").empty())
    request.minimise = Objective::cost;
  if (const std::string meaning = detail::goal_value(settings, "weights_are"); !meaning.empty()) {
    request.weights_are = meaning == "costs" ? Weights::costs : Weights::lengths;
  }
  if (const std::string goal = detail::goal_value(settings, "minimise"); !goal.empty()) {
    request.minimise = goal == "cost" ? Objective::cost : Objective::edges;
  }
  detail::restore_old_request(settings, request);
  return request;
}

Experiment::Experiment(const LoadedGraph& graph, Settings settings, const Registry& registry,
                       RunHooks hooks)
    : Trial(graph, std::move(settings), std::move(hooks)), registry_(registry) {
  if (detail::has_goal_setting(this->settings(), "keep"))
    links() = detail::links_that_matter(graph, this->settings());
  if (links() && has_faults()) {
    throw InputError(
        "crashes and loss are simulated on a list of edges with one between two vertices; use "
        "--set parallel_links=merge, or for points --set neighbours=K");
  }
  // An algorithm that knows nothing of the links then works on the plain graph.
  if (links()) {
    terms_.emplace(this->graph());
  } else {
    terms_.emplace(graph, this->settings(), this->graph(),
                   [this](VertexId vertex) { return id_of(vertex); });
  }
}

SpannerRequest Experiment::request() const { return request_from(settings()); }

void Experiment::set_spanner(std::vector<KeptEdges> kept) {
  const Shard& shard = graph();
  EdgePile edges;
  for (const LocalIndex vertex : shard.vertices()) {
    const VertexId id = shard.id(vertex);
    const KeptEdges& own = kept.at(raw(vertex));
    for (const Port port : IndexRange<Port>(shard.degree(vertex))) {
      if (own.arcs(port) == 0) continue;
      const VertexId other = shard.neighbours(vertex)[raw(port)];
      const auto keeps = [&](Arc arc) {
        return own.has({port, arc}) && shard.has(vertex, port, arc);
      };
      if (!shape().directed || keeps(Arc::out))
        add_to(edges, {id, other, shard.weight(vertex, port)});
      if (shape().directed && keeps(Arc::in)) {
        add_to(edges, {other, id, shard.weight(vertex, port, Arc::in)});
      }
    }
  }
  const bool is_refined_next = settings().knows("refine") && settings().flag("refine");
  if (is_refined_next && !sequential() && !settings().predate_format(3))
    own_edges_ = std::move(kept);
  kept = {};
  refined_ = false;
  subgraph().emplace(ranks(), shape(), shard.partition(), std::move(edges));
}

Graph Experiment::gather_spanner() const {
  const Graph by_id = gather_graph(subgraph().value());
  std::vector<WeightedEdge> edges;
  for (const auto& [source, target, weight] : by_id.edges())
    edges.push_back({vertex_of(source), vertex_of(target), weight});
  return {shape(), std::move(edges)};
}

std::vector<KeptEdges> Experiment::kept_edges() const {
  if (own_edges_) return *own_edges_;
  std::vector<KeptEdges> kept;
  kept.reserve(graph().local_count());
  for (const LocalIndex vertex : graph().vertices())
    kept.push_back(detail::edges_at(graph(), vertex, subgraph().value()));
  return kept;
}

}  // namespace lockstep
