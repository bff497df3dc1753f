#pragma once

#include "lockstep/graph/io/input/graph_input.hpp"

namespace lockstep::detail {

void parse_adjacency_lists(GraphInput& input);

}  // namespace lockstep::detail
