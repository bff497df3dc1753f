#include "lockstep/sim/engine/faults.hpp"

namespace lockstep::faults {

Shard between_survivors(const Shard& graph, const Toll& toll) {
  EdgePile edges;
  for (const LocalIndex vertex : graph.vertices()) {
    graph.for_each_edge_from(vertex, [&](const WeightedEdge& edge, Port) {
      if (!toll.has_crashed(edge.source) && !toll.has_crashed(edge.target)) add_to(edges, edge);
    });
  }
  return {graph.ranks(), graph.shape(), graph.partition(), std::move(edges)};
}

}  // namespace lockstep::faults
