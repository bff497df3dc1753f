// The exact greedy spanner of more pairs than can be listed. Each pass lists the shortest of the
// pairs that no fan settles yet, and takes them in order.
#pragma once

#include <vector>

#include "lockstep/algorithms/sequential/request/spanner_request.hpp"
#include "lockstep/graph/pair_lengths.hpp"

namespace lockstep::detail {

struct AllPairsSpanner {
  /// The start's edges, and the pairs that were added.
  Graph edges;
  /// The pairs that needed a search of their own.
  std::vector<WeightedEdge> tight_pairs;
};

/// `start` may have edges of any length. The result does not depend on the threads.
AllPairsSpanner complete_all_pairs(const PairLengths& lengths, const SpannerRequest& request,
                                   Graph start, unsigned threads);

/// Sorted: the edges of `graph`, and those of `more` that it lacks.
Graph united(const Graph& graph, std::vector<WeightedEdge> more);

}  // namespace lockstep::detail
