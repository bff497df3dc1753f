// How a spanner degrades at and beyond the faults that it was built for.
#pragma once

#include <cstdint>
#include <vector>

#include "lockstep/algorithms/sequential/request/spanner_request.hpp"
#include "lockstep/graph/graph.hpp"

namespace lockstep::detail {

/// By the number of failed vertices or edges, from 0 to 2r + 1.
struct Stress {
  /// The largest finite distance in the spanner over the length of the edge left out; at least 1.
  std::vector<double> worst;
  /// Edges left out whose ends the spanner no longer connects.
  std::vector<std::uint64_t> cut_apart;
  std::uint64_t edges_tried = 0;
};

/// A greedy adversary on a random sample of the edges left out, within a fixed number of steps.
Stress stress_test(const Graph& graph, const EdgeSet& kept, const SpannerRequest& request);

}  // namespace lockstep::detail
