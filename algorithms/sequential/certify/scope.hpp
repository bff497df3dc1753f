// Turns the promises of improve.hpp into a plain problem: flip free edges so that every demand
// stays satisfied. Edges too far from any changeable edge to be affected are never examined.
#pragma once

#include <algorithm>
#include <vector>

#include "lockstep/algorithms/sequential/certify/improvement.hpp"
#include "lockstep/algorithms/sequential/paths/path_rule.hpp"

namespace lockstep::detail {

struct Scope {
  const Graph& graph;
  SpannerRequest request;
  PathRule rule;

  /// The edges that may flip: changeable, satisfied, and on no unsatisfied edge's short path.
  EdgeSet free;

  /// The free edges, and the satisfied absent ones that may depend on them.
  EdgeSet demanded;
};

Scope find_scope(const Improvement& improvement);

inline std::uint64_t edge_count(const EdgeSet& edges) {
  return std::count(edges.begin(), edges.end(), true);
}

/// Added up in the order of the edges.
double total_weight(const Graph& graph, const EdgeSet& edges);

/// The members of `set` in the given order.
std::vector<EdgeIndex> restricted_to(const EdgeSet& set, std::vector<EdgeIndex> order);

}  // namespace lockstep::detail
