#include "lockstep/algorithms/sequential/priced/network.hpp"

#include "lockstep/support/exact_sum.hpp"

namespace lockstep::detail {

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
