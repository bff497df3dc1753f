// Which of a file's rows with the same ends are links of their own.
#pragma once

#include <optional>
#include <vector>

#include "lockstep/graph/io/attributes.hpp"
#include "lockstep/graph/io/source.hpp"

namespace lockstep::detail {

/// An edge as the file wrote it, and where its attributes are.
struct PlacedRow {
  WeightedEdge edge;
  AttributeColumn::Row row = 0;
  /// Whether its ends have been swapped, to put the lower first.
  bool is_reversed = false;
  friend auto operator<=>(const PlacedRow&, const PlacedRow&) = default;
};

/// Leaves one row for each link, sorted. Returns two ends whose rows `ParallelLinks::detect` cannot
/// tell to be one link or two; both then stay.
std::optional<Edge> keep_one_row_a_link(std::vector<PlacedRow>& rows, bool directed,
                                        ParallelLinks reading);

}  // namespace lockstep::detail
