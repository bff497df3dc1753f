// Works out, from the start of an edge list or CSV file, how its rows are to be read.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "lockstep/sim/io/tables/end_columns.hpp"

namespace lockstep::detail {

struct TableLayout {
  char separator = ' ';
  std::uint64_t last_heading_line = 0;  ///< Rows follow this line.
  bool has_header = false;
  std::string header_text;
  std::size_t columns = 2;
  std::vector<std::string> names;  ///< Of the columns. Empty if they have none.
  EndColumns ends;
  std::optional<std::size_t> weight_column;
  std::optional<std::size_t> cost_column;
  bool has_dictionaries = false;  ///< NetworkX's "u v {'weight': 2}".
  bool two_mode = false;          ///< KONECT's bipartite graphs number each side from 1.
  bool has_float_ids = false;     ///< One end is written 2.0 where the other has 2.
  std::optional<std::uint64_t> declared_edges;
  std::string description;  ///< Which columns are taken.
};

/// Leaves a warning with the sample for each guess, and throws InputError where no guess is safe.
TableLayout detect_table_layout(TableSample& sample, const GraphSource& source);

}  // namespace lockstep::detail
