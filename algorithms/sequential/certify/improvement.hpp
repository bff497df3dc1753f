#pragma once

#include <cstdint>

#include "lockstep/algorithms/sequential/request/spanner_request.hpp"
#include "lockstep/graph/graph.hpp"

namespace lockstep {

/// A spanner to make smaller; improve.hpp says how.
struct Improvement {
  const Graph& graph;
  SpannerRequest request;
  std::uint32_t hop_limit;
  EdgeSet kept;
  EdgeSet changeable;
};

namespace detail {

/// What a search that has a whole component may use besides.
struct SearchAid {
  /// Empty, or the values of a 2-spanner LP, by edge.
  std::span<const double> guide{};
  /// The result does not depend on it.
  unsigned threads = 1;
  /// No spanner weighs less, so the search stops there.
  double bound = 0;
};

}  // namespace detail
}  // namespace lockstep
