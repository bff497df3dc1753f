// Works out, from the start of an edge list or CSV file, how its rows are to be read.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "lockstep/sim/io/graph_input.hpp"

namespace lockstep::detail {

struct TableLayout {
  char separator = ' ';
  std::uint64_t last_heading_line = 0;  ///< Rows follow this line.
  bool has_header = false;
  std::string header_text;
  std::size_t columns = 2;
  std::size_t source_column = 0;
  std::size_t target_column = 1;
  std::optional<std::size_t> weight_column;
  bool has_dictionaries = false;  ///< NetworkX's "u v {'weight': 2}".
  bool two_mode = false;          ///< KONECT's bipartite graphs number each side from 1.
  std::optional<std::uint64_t> declared_edges;
};

bool is_comment_line(std::string_view line);

/// Whether a first row that held this name could be taken for a header.
bool is_column_name(std::string_view name);

/// Whether a first row that began with these two names could be.
bool is_column_pair(std::string_view first_name, std::string_view second_name);

/// Whether a row that had this in second place would read as "1 -> 2".
bool is_arrow(std::string_view name);

/// Consumes nothing. Warns of each guess, and throws InputError where no guess is safe.
TableLayout detect_table_layout(GraphInput& input);

}  // namespace lockstep::detail
