// One parser for each format. Each reads its input to the end, or throws InputError.
#pragma once

#include "lockstep/sim/io/graph_input.hpp"

namespace lockstep::detail {

/// Edge lists, CSV and TSV, which differ only in what is found to separate their fields.
void parse_edge_table(GraphInput& input);
void parse_metis(GraphInput& input);
void parse_matrix_market(GraphInput& input);
void parse_dimacs(GraphInput& input);
void parse_gml(GraphInput& input);
void parse_graphml(GraphInput& input);
void parse_pajek(GraphInput& input);
void parse_dot(GraphInput& input);

}  // namespace lockstep::detail
