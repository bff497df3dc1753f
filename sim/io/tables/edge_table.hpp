#pragma once

#include "lockstep/sim/io/input/graph_input.hpp"

namespace lockstep::detail {

/// Edge lists, CSV and TSV, which differ only in what is found to separate their fields.
void parse_edge_table(GraphInput& input);

}  // namespace lockstep::detail
