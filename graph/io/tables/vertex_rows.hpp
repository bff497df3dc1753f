// Tables with a row for each vertex: a set of points, or the vertices beside a file of edges.
#pragma once

#include "lockstep/graph/io/input/graph_input.hpp"
#include "lockstep/graph/io/tables/table.hpp"

namespace lockstep::detail {

/// Whether the settings or the header give the rows coordinates.
bool names_a_place(const Table& table, const GraphSource& source);

/// Gives `input` the points, with all columns as their attributes. Returns how they are measured.
LengthsFrom parse_point_table(GraphInput& input);

/// Gives the vertices of `input` the columns of the source's vertex_table, and adds those that no
/// edge has mentioned.
void parse_vertex_table(GraphInput& input);

/// As an attribute holds it. Nothing if the cell is empty or a mark such as NA.
std::optional<std::string> coordinate_in(std::string_view cell, NumberReader& numbers,
                                         const TextReader& file);

}  // namespace lockstep::detail
