#include "lockstep/algorithms/sequential/greedy/greedy.hpp"

#include "lockstep/algorithms/sequential/order/edge_order.hpp"
#include "lockstep/algorithms/sequential/paths/path_finder.hpp"

namespace lockstep {

EdgeSet greedy_spanner(const Graph& graph, double stretch) {
  return greedy_spanner(graph, {.stretch = stretch}, detail::index_order(graph));
}

EdgeSet greedy_spanner(const Graph& graph, const SpannerRequest& request,
                       std::span<const EdgeIndex> order) {
  request.validate();
  detail::Subgraph spanner(graph);
  detail::PathFinder finder(spanner, detail::PathRule::of(graph, request, graph.vertex_count()),
                            request.fault_kind);
  for (const EdgeIndex edge : order) {
    if (!spanner.contains(edge) && !finder.find(edge)) spanner.add(edge);
  }
  return spanner.edges();
}

}  // namespace lockstep
