#include "lockstep/algorithms/sequential/greedy/exact_greedy.hpp"

#include "lockstep/algorithms/sequential/certify/certifier.hpp"
#include "lockstep/algorithms/sequential/order/edge_order.hpp"

namespace lockstep::detail {

EdgeSet complete_greedily(const Graph& graph, const SpannerRequest& request, const EdgeSet& kept,
                          std::span<const EdgeIndex> order, std::uint32_t branches, Fans* fans) {
  request.validate();
  Subgraph spanner(graph, kept);
  Certifier certifier(spanner, request, PathRule::unlimited(graph, request));
  for (const EdgeIndex edge : order) {
    if (spanner.contains(edge) || (fans != nullptr && fans->settle(spanner, graph.edge(edge))))
      continue;
    if (!certifier.certify(edge, branches)) spanner.add(edge);
  }
  return spanner.edges();
}

EdgeSet complete_by_length(const Network& network, const EdgeSet& kept, std::uint32_t branches) {
  const auto& [graph, request, costs, existing] = network;
  std::vector<EdgeIndex> order = index_order(graph);
  if (graph.has_parallel_edges()) {
    std::ranges::stable_sort(order, {}, [&](EdgeIndex edge) {
      const WeightedEdge& link = network.graph.edge(edge);
      return std::tuple(link.weight, link.ends(), network.costs[edge]);
    });
  }
  // Without a tolerance, the order in which a path's lengths are added could change the result.
  std::optional<Fans> fans;
  if (request.has_lengths(graph.shape()) && request.search_tolerance > 0) {
    if (auto lengths = pair_lengths_of(graph)) fans.emplace(std::move(*lengths), request);
  }
  return complete_greedily(graph, request, kept, order, branches, fans ? &*fans : nullptr);
}

}  // namespace lockstep::detail
