#pragma once

#include <cstdint>

#include "lockstep/algorithms/spanner_request.hpp"
#include "lockstep/sim/graph/graph.hpp"

namespace lockstep {

/// A spanner to make smaller; improve.hpp says how.
struct Improvement {
  const Graph& graph;
  SpannerRequest request;
  std::uint32_t hop_limit;
  EdgeSet kept;
  EdgeSet changeable;
};

}  // namespace lockstep
