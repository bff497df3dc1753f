// A table with a row for each point, and no edges.
#pragma once

#include "lockstep/sim/io/input/graph_input.hpp"
#include "lockstep/sim/io/tables/table_sample.hpp"

namespace lockstep::detail {

/// Whether the header names coordinates, and the rows cannot be meant as edges or are
/// `expected` to be points.
bool is_point_table(const TableSample& sample, bool expected);

/// Gives `input` the vertices, with all columns as their attributes. Returns how such coordinates
/// are usually measured.
LengthsFrom parse_point_table(GraphInput& input);

}  // namespace lockstep::detail
