#pragma once

#include "lockstep/graph/io/input/graph_input.hpp"

namespace lockstep::detail {

/// As the first comment, this says that the rows are arcs.
inline constexpr std::string_view directed_comment = "directed";

/// Edge lists, CSV and TSV, which differ only in what is found to separate their fields.
void parse_edge_table(GraphInput& input);

}  // namespace lockstep::detail
