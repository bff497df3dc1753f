#pragma once

#include <functional>
#include <span>

#include "lockstep/graph/graph.hpp"

namespace lockstep {

/// Takes edges a batch at a time, so that their source never has to hold them all.
using EdgeSink = std::function<void(std::span<const WeightedEdge>)>;

}  // namespace lockstep
