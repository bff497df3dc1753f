#include "lockstep/algorithms/sequential/request/network.hpp"

#include "lockstep/support/exact_sum.hpp"

namespace lockstep::detail {

Network Network::by_weights(const Graph& graph, SpannerRequest request) {
  request.minimise = SpannerRequest::Objective::cost;
  Network network{graph, request, {}, EdgeSet(graph.edge_count())};
  for (const WeightedEdge& edge : graph.edges()) network.costs.push_back(edge.weight);
  return network;
}

double Network::objective(const EdgeSet& kept) const {
  ExactSum total;
  for (EdgeIndex edge = 0; edge < graph.edge_count(); ++edge) {
    if (kept[edge]) total.add(price(edge));
  }
  return total.value();
}

Network Network::restricted(const EdgeSet& edges) const {
  return {graph.subgraph(edges), request, narrowed(costs, edges), narrowed(existing, edges)};
}

EdgeSet widened(const EdgeSet& subset, const EdgeSet& edges) {
  EdgeSet wide(edges.size());
  for (EdgeIndex edge = 0, member = 0; edge < edges.size(); ++edge) {
    if (edges[edge]) wide[edge] = subset[member++];
  }
  return wide;
}

}  // namespace lockstep::detail
