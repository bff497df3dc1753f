// Which two columns of a table hold the ends of its edges. The header proposes pairs, and the
// values judge them: the ends of edges are drawn from one set of vertices.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lockstep/sim/io/source.hpp"
#include "lockstep/sim/io/tables/table_sample.hpp"

namespace lockstep::detail {

struct EndColumns {
  std::size_t source = 0;
  std::size_t target = 1;  ///< The same as `source` where a field holds both, as "a (pp) b" does.

  bool holds(std::size_t column) const { return column == source || column == target; }
  friend bool operator==(const EndColumns&, const EndColumns&) = default;
};

/// The rows of a table under the names of its columns, if it has any.
struct Columns {
  std::vector<std::string> names;
  Rows rows;
  std::size_t width = 0;
  std::uint64_t line = 0;  ///< Of the header, or else of the first row.

  /// By its name, in any spelling, or else by its number from 1.
  std::optional<std::size_t> find(std::string_view key) const;
  /// As a message gives it: "'from'", or "column 1".
  std::string shown(std::size_t column) const;
};

/// A column's name in lower case, without punctuation or a unit in brackets.
std::string column_key(std::string_view name);

bool is_weight_name(std::string_view name);

/// Whether two of these say that they are the ends, as "from" and "to_id" do.
bool names_ends(const std::vector<std::string>& names);

/// Whether these propose a pair of ends other than the first two, as "id gene1 gene2" does.
bool names_later_pair(const std::vector<std::string>& names);

/// Pairs such as "u v" and "user1 user2" head the ends in many files, but could be vertices too.
bool is_column_pair(std::string_view first_name, std::string_view second_name);

/// The two names in Cytoscape's "a (relation) b".
std::optional<std::pair<std::string_view, std::string_view>> joined_ends(std::string_view field);

/// Fails, showing both, where two readings are plausible and `source` has no keys to settle it.
EndColumns choose_end_columns(const Columns& columns, const GraphSource& source,
                              TableSample& sample);

}  // namespace lockstep::detail
