// A spanner problem in full: lengths, costs, and edges that exist already.
#pragma once

#include <vector>

#include "lockstep/algorithms/sequential/request/spanner_request.hpp"
#include "lockstep/graph/graph.hpp"

namespace lockstep::detail {

struct Network {
  Graph graph;
  SpannerRequest request;
  /// By edge.
  std::vector<double> costs;
  /// These stay, and are free.
  EdgeSet existing;

  /// Each edge costs its weight, and none exists yet.
  static Network by_weights(const Graph& graph, SpannerRequest request);

  /// What an edge adds to the objective.
  double price(EdgeIndex edge) const {
    if (existing[edge]) return 0;
    return request.minimises_cost() ? costs[edge] : 1;
  }
  /// Added exactly, so that equal objectives compare equal.
  double objective(const EdgeSet& kept) const;

  /// The same problem on these edges alone, in the same order.
  Network restricted(const EdgeSet& edges) const;
};

/// The values of the members of `edges`.
template <class Values>
Values narrowed(const Values& by_edge, const EdgeSet& edges) {
  Values values;
  for (EdgeIndex edge = 0; edge < edges.size(); ++edge) {
    if (edges[edge]) values.push_back(by_edge[edge]);
  }
  return values;
}

/// The reverse, for a subset of those members.
EdgeSet widened(const EdgeSet& subset, const EdgeSet& edges);

}  // namespace lockstep::detail
