#include "lockstep/graph/io/input/opposite_rows.hpp"

#include <algorithm>
#include <bit>
#include <vector>

#include "lockstep/support/hash.hpp"

namespace lockstep::detail {
namespace {

/// The same in both directions. It has no branch, since the directions are often as good as random.
std::uint64_t hash_of_ends(const WeightedEdge& row) {
  const std::uint64_t both =
      (std::uint64_t{row.source} + row.target) << 32 | (row.source ^ row.target);
  const std::uint64_t spread = both * 0x9E3779B97F4A7C15;
  return (spread ^ spread >> 32) * 0xD6E8FEB86659FD93 >> 24;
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
  const auto for_each_row = [&](const auto& visit) {
    constexpr std::size_t ahead = 24;
    for (const auto& block : blocks_) {
      for (std::size_t at = 0; at < block.size(); ++at) {
        __builtin_prefetch(&byte_of(hash_of_ends(block[std::min(at + ahead, block.size() - 1)])));
        if (block[at].source != block[at].target) visit(block[at], hash_of_ends(block[at]));
      }
    }
  };
  std::uint64_t imbalance = 0;
  for_each_row([&](const WeightedEdge& row, std::uint64_t hash) {
    const auto runs_down = static_cast<std::uint64_t>(row.source > row.target);
    byte_of(hash) |= static_cast<std::uint8_t>(1U << (2 * (hash & 3) + runs_down));
    imbalance += (1 - 2 * runs_down) * mix(hash, std::bit_cast<std::uint64_t>(row.weight));
  });
  std::vector<WeightedEdge> met;
  if (imbalance == 0) return met;  // Every row has its mirror image.
  for_each_row([&](const WeightedEdge& row, std::uint64_t hash) {
    if ((byte_of(hash) >> 2 * (hash & 3) & 3) == 3) met.push_back(row);
  });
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
