#include "lockstep/algorithms/sequential/greedy/exact_greedy.hpp"

#include "lockstep/algorithms/sequential/certify/certifier.hpp"

namespace lockstep::detail {

EdgeSet complete_greedily(const Graph& graph, const SpannerRequest& request, const EdgeSet& kept,
                          std::span<const EdgeIndex> order, std::uint32_t branches) {
  request.validate();
  Subgraph spanner(graph, kept);
  Certifier certifier(spanner, request, PathRule::unlimited(graph, request));
  for (const EdgeIndex edge : order) {
    if (!spanner.contains(edge) && !certifier.certify(edge, branches)) spanner.add(edge);
  }
  return spanner.edges();
}

}  // namespace lockstep::detail
