#pragma once

#include <cstdint>

#include "lockstep/graph/graph.hpp"

namespace lockstep {

/// The most hops between two vertices of one component. Directions are ignored, as they are by
/// messages.
std::uint32_t diameter_of(const Graph& graph);

}  // namespace lockstep
