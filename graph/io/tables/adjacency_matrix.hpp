#pragma once

#include "lockstep/graph/io/input/graph_input.hpp"
#include "lockstep/graph/io/tables/table.hpp"

namespace lockstep::detail {

/// Whether the names down a table's side are those across its top.
bool is_labelled_matrix(const Table& table);

/// Whether the table is a square or a triangle of numbers, and unlike a list of edges.
bool may_be_matrix(const Table& table);

void parse_adjacency_matrix(GraphInput& input);

}  // namespace lockstep::detail
