#include "lockstep/algorithms/experiment/experiment.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "lockstep/sim/shard/collect.hpp"
#include "lockstep/sim/support/error.hpp"

namespace lockstep {

SpannerRequest request_from(const Settings& settings) {
  return {settings.real("stretch"), settings.count("faults"),
          settings.text("fault_kind") == "edge" ? FaultKind::edge : FaultKind::vertex};
}

Experiment::Experiment(const LoadedGraph& graph, Settings settings, const Registry& registry,
                       RunHooks hooks)
    : Trial(graph, std::move(settings), std::move(hooks)), registry_(registry) {}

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
  kept = {};
  refined_ = false;
  subgraph().emplace(ranks(), shape(), shard.partition(), std::move(edges));
}

std::vector<KeptEdges> Experiment::kept_edges() const {
  const Shard& spanner = subgraph().value();
  std::vector<KeptEdges> kept(spanner.local_count());
  for (const LocalIndex vertex : spanner.vertices()) {
    const auto in_spanner = spanner.neighbours(vertex);
    for (const Port port : IndexRange<Port>(graph().degree(vertex))) {
      const VertexId neighbour = graph().neighbours(vertex)[raw(port)];
      const auto found = std::ranges::lower_bound(in_spanner, neighbour);
      if (found == in_spanner.end() || *found != neighbour) continue;
      const Port spanner_port{static_cast<std::uint32_t>(found - in_spanner.begin())};
      for (const Arc arc : {Arc::out, Arc::in}) {
        if (spanner.has(vertex, spanner_port, arc)) kept[raw(vertex)].keep({port, arc});
      }
    }
  }
  return kept;
}

}  // namespace lockstep
