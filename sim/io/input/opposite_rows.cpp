#include "lockstep/sim/io/input/opposite_rows.hpp"

#include <algorithm>
#include <bit>
#include <vector>

#include "lockstep/sim/support/hash.hpp"

namespace lockstep::detail {
namespace {

std::uint64_t hash_of_ends(const WeightedEdge& row) {
  const auto [low, high] = std::minmax(row.source, row.target);
  return mix(mix(std::uint64_t{low} << 32 | high, 0), 0);
}

}  // namespace

// The blocks grow, so that no row is copied, and their memory goes back to the system at the end.
void OppositeRows::add_block() {
  const std::size_t rows = blocks_.empty() ? 1024 : 2 * blocks_.back().size();
  blocks_.emplace_back().reserve(rows);
}

/// The rows that may have an opposite. Sorting all rows would take longer than reading them did.
std::vector<WeightedEdge> OppositeRows::rows_that_may_meet() const {
  // Two bits for each slot: whether some row that hashes there runs up, and whether one runs down.
  std::vector<std::uint8_t> seen(2 * blocks_.back().capacity());
  const auto byte_of = [&](std::uint64_t hash) -> std::uint8_t& {
    return seen[hash >> 2 & (seen.size() - 1)];
  };
  std::uint64_t imbalance = 0;
  for (const auto& block : blocks_) {
    for (const WeightedEdge& row : block) {
      if (row.source == row.target) continue;
      const std::uint64_t hash = hash_of_ends(row);
      const bool runs_up = row.source < row.target;
      byte_of(hash) |= static_cast<std::uint8_t>((runs_up ? 1U : 2U) << 2 * (hash & 3));
      const std::uint64_t fingerprint = mix(hash, std::bit_cast<std::uint64_t>(row.weight));
      imbalance += runs_up ? fingerprint : -fingerprint;
    }
  }
  std::vector<WeightedEdge> met;
  if (imbalance == 0) return met;  // Every row has its mirror image.
  for (const auto& block : blocks_) {
    for (const WeightedEdge& row : block) {
      const std::uint64_t hash = hash_of_ends(row);
      if ((byte_of(hash) >> 2 * (hash & 3) & 3) == 3) met.push_back(row);
    }
  }
  return met;
}

std::optional<std::pair<WeightedEdge, WeightedEdge>> OppositeRows::find_unlike(
    std::span<const VertexId> final_id) const {
  const auto renamed = [&](WeightedEdge row) {
    return final_id.empty() ? row
                            : WeightedEdge{final_id[row.source], final_id[row.target], row.weight};
  };
  const auto runs_up = [&](const WeightedEdge& row) {
    return renamed(row).source <= renamed(row).target;
  };
  if (std::ranges::all_of(blocks_,
                          [&](const auto& block) { return std::ranges::all_of(block, runs_up); }))
    return std::nullopt;
  std::vector<WeightedEdge> up;
  std::vector<WeightedEdge> down;
  for (const WeightedEdge& row : rows_that_may_meet()) {
    if (row.source < row.target) up.push_back(row);
    if (row.source > row.target) down.push_back({row.target, row.source, row.weight});
  }
  std::ranges::sort(up);
  std::ranges::sort(down);
  for (const auto& [ones, others] : {std::pair(&up, &down), std::pair(&down, &up)}) {
    auto other = others->begin();
    for (const WeightedEdge& one : *ones) {
      while (other != others->end() && other->ends() < one.ends()) ++other;
      if (other == others->end() || other->ends() != one.ends() ||
          std::binary_search(other, others->end(), one))
        continue;
      const WeightedEdge& forth = ones == &up ? one : *other;
      const WeightedEdge& back = ones == &up ? *other : one;
      return std::pair(renamed(forth), renamed({back.target, back.source, back.weight}));
    }
  }
  return std::nullopt;
}

}  // namespace lockstep::detail
