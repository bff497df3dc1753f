#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lockstep/sim/io/input/graph_input.hpp"
#include "lockstep/sim/io/tables/table_sample.hpp"

namespace lockstep::detail {

/// Where a matrix in plain text has its names, if the table is one.
struct MatrixFrame {
  char separator = ' ';
  std::optional<std::uint64_t> stated_order{};  ///< On a line above all else.
  bool has_header = false;                      ///< Names across the top.
  bool has_labels = false;                      ///< Names down the side.
  std::size_t order = 0;                        ///< The number of columns of entries.
  std::vector<std::string> names{};             ///< Those across the top.

  std::size_t heading_rows() const { return (stated_order ? 1 : 0) + (has_header ? 1 : 0); }
};

MatrixFrame matrix_frame(const TableSample& sample);

/// 0 where there is no edge: also for an empty cell, FALSE, NA or infinity. Nothing if it is no
/// number.
std::optional<double> matrix_entry(std::string_view cell);

void parse_adjacency_matrix(GraphInput& input);

}  // namespace lockstep::detail
