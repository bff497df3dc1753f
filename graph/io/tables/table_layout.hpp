// What a table's columns mean. Settings decide, and then names. The values never choose between
// readings: they can only raise a doubt, which the user is asked to settle.
#pragma once

#include <optional>

#include "lockstep/graph/io/format.hpp"
#include "lockstep/graph/io/roles.hpp"
#include "lockstep/graph/io/tables/table.hpp"

namespace lockstep::detail {

struct TableLayout {
  /// Edges, points, a matrix or adjacency lists. The rest is for edges.
  Format shape = Format::edge_list;
  std::size_t source = 0;
  std::size_t target = 1;  ///< The same as `source` where a field holds both, as "a (pp) b" does.
  /// The coordinates of the two ends, if the rows have them.
  std::optional<std::pair<Axes, Axes>> places{};
  bool ends_are_places = false;
  /// Set where a setting or its position makes a column the weight.
  std::optional<std::size_t> weight{};
  bool has_dictionaries = false;  ///< NetworkX's "u v {'weight': 2}".

  bool is_end(std::size_t column) const {
    return column == source || column == target ||
           (ends_are_places && places && (column == places->first.y || column == places->second.y));
  }
};

/// Throws InputError, with the setting for each reading, where there is more than one.
TableLayout layout_of(const Table& table, const GraphSource& source);

/// The first word of KONECT's heading: "sym", "asym" or "bip". Empty for any other table.
std::string_view konect_kind(const Table& table);

/// The two names in Cytoscape's "a (relation) b".
std::optional<std::pair<std::string_view, std::string_view>> joined_ends(std::string_view field);

}  // namespace lockstep::detail
