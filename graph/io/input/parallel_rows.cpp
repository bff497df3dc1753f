#include "lockstep/graph/io/input/parallel_rows.hpp"

#include <algorithm>

namespace lockstep::detail {
namespace {

/// Whether each edge is there as often from one end as from the other.
bool are_mirrored(const std::vector<PlacedRow>& rows) {
  std::int64_t balance = 0;
  for (std::size_t at = 0; at < rows.size(); ++at) {
    if (at > 0 && rows[at].edge != rows[at - 1].edge && balance != 0) return false;
    balance += rows[at].is_reversed ? -1 : 1;
  }
  return balance == 0;
}

}  // namespace

std::optional<Edge> keep_one_row_a_link(std::vector<PlacedRow>& rows, bool directed,
                                        ParallelLinks reading) {
  for (PlacedRow& placed : rows) {
    placed.is_reversed = !directed && placed.edge.source > placed.edge.target;
    if (placed.is_reversed) std::swap(placed.edge.source, placed.edge.target);
  }
  if (!std::ranges::is_sorted(rows)) std::ranges::sort(rows);
  if (reading == ParallelLinks::keep) return std::nullopt;
  const auto ends = [](const PlacedRow& placed) { return placed.edge.ends(); };
  if (reading != ParallelLinks::detect) {
    const auto are_parallel = [&](const auto& one, const auto& other) {
      return ends(one) == ends(other);
    };
    rows.erase(std::unique(rows.begin(), rows.end(), are_parallel), rows.end());
    return std::nullopt;
  }
  if (are_mirrored(rows)) {
    std::erase_if(rows, [](const PlacedRow& placed) { return placed.is_reversed; });
    return std::nullopt;
  }
  const auto opposite = std::ranges::adjacent_find(rows, [&](const auto& one, const auto& other) {
    return ends(one) == ends(other) && one.is_reversed != other.is_reversed;
  });
  return opposite == rows.end() ? std::nullopt : std::optional(ends(*opposite));
}

}  // namespace lockstep::detail
