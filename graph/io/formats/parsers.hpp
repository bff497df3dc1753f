// One parser for each format that is no table. Each reads its input, or throws InputError.
#pragma once

#include "lockstep/graph/io/input/graph_input.hpp"

namespace lockstep::detail {

void parse_metis(GraphInput& input);
void parse_matrix_market(GraphInput& input);
void parse_dimacs(GraphInput& input);
void parse_gml(GraphInput& input);
void parse_graphml(GraphInput& input);
void parse_pajek(GraphInput& input);
void parse_dot(GraphInput& input);
void parse_gexf(GraphInput& input);
void parse_node_link(GraphInput& input);
void parse_steinlib(GraphInput& input);
void parse_graph6(GraphInput& input);
void parse_sif(GraphInput& input);
void parse_tsplib(GraphInput& input);
/// Returns how the points are measured, if the file has only points and so no edges of its own.
LengthsFrom parse_geojson(GraphInput& input);

}  // namespace lockstep::detail
