// Signs in a table's values that it is not what its names or its shape say, and the refusals that
// offer each other reading. Nothing here chooses one.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "lockstep/graph/io/tables/table.hpp"

namespace lockstep::detail {

inline constexpr std::string_view points_reading = "--format points reads each row as a point";

/// The flags that choose two columns as the ends, and the first edge that they give.
std::string ends_reading(const Table& table, std::size_t source, std::size_t target);

/// Two columns that look like ends, in a table that names a place for each row.
std::optional<std::pair<std::size_t, std::size_t>> ends_beside_place(const Table& table);

/// Whether two columns hold measures or share nothing, although their names make them a pair.
bool doubts_named_ends(const Table& table, std::size_t source, std::size_t target);

/// Refuses rows without names, unless they pass for "u v" and then only numbers, from the column
/// `first` on.
void refuse_unless_plain_edges(const Table& table, const GraphSource& source, std::size_t first);

/// Refuses with the readings that the values would bear.
[[noreturn]] void refuse_for_ends(const Table& table, std::string_view cause);

/// Refuses a first row that may be a header or an edge.
[[noreturn]] void refuse_for_first_row(const Table& table, std::string_view cause);

}  // namespace lockstep::detail
