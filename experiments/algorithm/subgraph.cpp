// An experiment whose output is some of the graph's edges.
#include "lockstep/experiments/algorithm/experiment.hpp"
#include "lockstep/sim/shard/collect.hpp"

namespace lockstep::experiments {

void Experiment::set_subgraph(std::vector<KeptEdges> kept) {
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
  if (remembers_own_edges_ && !sequential()) own_edges_ = std::move(kept);
  kept = {};
  is_final_ = false;
  subgraph_.emplace(ranks(), shape(), shard.partition(), std::move(edges));
}

Graph Experiment::gather_subgraph() const {
  const Graph by_id = gather_graph(subgraph_.value());
  std::vector<WeightedEdge> edges;
  for (const auto& [source, target, weight] : by_id.edges())
    edges.push_back({labelling_.vertex_of(source), labelling_.vertex_of(target), weight});
  return {shape(), std::move(edges)};
}

std::vector<KeptEdges> Experiment::kept_edges() const {
  if (own_edges_) return *own_edges_;
  std::vector<KeptEdges> kept;
  kept.reserve(graph().local_count());
  for (const LocalIndex vertex : graph().vertices())
    kept.push_back(lockstep::detail::edges_at(graph(), vertex, subgraph_.value()));
  return kept;
}

}  // namespace lockstep::experiments
