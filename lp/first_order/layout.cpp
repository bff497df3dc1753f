#include "lockstep/lp/first_order/layout.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <stdexcept>

namespace lockstep::lp::detail {
namespace {

/// Edges are sorted within windows: enough to keep padding small, and neighbours near in memory.
constexpr std::size_t sorting_window = 64 * block_lanes;

constexpr std::size_t fewest_rows_per_slice = 1024;
constexpr std::size_t most_slices = 16;

std::vector<EdgeId> order_by_path_count(const Covering& covering) {
  std::vector<std::uint64_t> keys(covering.size());
  for (EdgeId edge = 0; edge < covering.size(); ++edge) {
    keys[edge] = ~std::uint64_t{covering.paths_of(edge).size()} << 32 | edge;
  }
  for (std::size_t begin = 0; begin < keys.size(); begin += sorting_window) {
    std::sort(keys.data() + begin, keys.data() + std::min(begin + sorting_window, keys.size()));
  }
  std::vector<EdgeId> order(keys.size());
  std::transform(keys.begin(), keys.end(), order.begin(),
                 [](std::uint64_t key) { return static_cast<EdgeId>(key); });
  return order;
}

/// Every slice costs a pass over all slots, so sparse problems get few.
std::vector<std::size_t> cut_into_slices(std::span<const Block> blocks, std::size_t rows) {
  const std::size_t affordable = std::clamp<std::size_t>(rows / blocks.size() / 2, 2, most_slices);
  const std::size_t slices =
      std::bit_floor(std::clamp<std::size_t>(rows / fewest_rows_per_slice, 1, affordable));
  std::vector<std::size_t> first_block = {0};
  for (std::size_t block = 1; block < blocks.size() && first_block.size() < slices; ++block) {
    if (blocks[block].first_row * slices >= rows * first_block.size()) first_block.push_back(block);
  }
  first_block.push_back(blocks.size());
  return first_block;
}

}  // namespace

Layout::Layout(const Covering& covering, Team& team)
    : blocks((covering.size() + block_lanes - 1) / block_lanes),
      edge_at(order_by_path_count(covering)),
      need(slots(), 1),
      path_count(slots(), 0) {
  if (slots_and_stand_ins() > std::numeric_limits<Slot>::max()) {
    throw std::length_error("the LP has too many edges in one part");
  }
  std::vector<Slot> slot_of(covering.size());
  for (std::size_t slot = 0; slot < edge_at.size(); ++slot) {
    const EdgeId edge = edge_at[slot];
    slot_of[edge] = static_cast<Slot>(slot);
    if (covering.need[edge] == 0) continue;
    const std::size_t paths = covering.paths_of(edge).size();
    need[slot] = static_cast<float>(covering.need[edge]);
    path_count[slot] = static_cast<float>(paths);
    Block& block = blocks[slot / block_lanes];
    block.rows = std::max(block.rows, static_cast<std::uint32_t>(paths));
    block.faults = std::max(block.faults, static_cast<std::uint32_t>(covering.need[edge] - 1));
  }
  std::size_t row_count = 0;
  for (Block& block : blocks) {
    block.first_row = row_count;
    row_count += block.rows;
    most_rows = std::max<std::size_t>(most_rows, block.rows);
  }
  first_block = cut_into_slices(blocks, row_count);

  rows.resize(row_count);
  team.for_each(slices(), [&](std::size_t slice) {
    for (std::size_t slot = first_block[slice] * block_lanes;
         slot < first_block[slice + 1] * block_lanes; ++slot) {
      const Block& block = blocks[slot / block_lanes];
      const std::size_t lane = slot % block_lanes;
      Row<Slot>* row = rows.data() + block.first_row;
      Row<Slot>* const end = row + block.rows;
      if (slot < edge_at.size()) {
        for (const Path path : covering.paths_of(edge_at[slot])) {
          row->first[lane] = slot_of[path.first];
          row->second[lane] =
              path.second == bought ? static_cast<Slot>(bought_slot(lane)) : slot_of[path.second];
          ++row;
        }
      }
      for (; row != end; ++row) {
        row->first[lane] = static_cast<Slot>(padding_slot(lane));
        row->second[lane] = static_cast<Slot>(bought_slot(lane));
      }
    }
  });
}

}  // namespace lockstep::lp::detail
