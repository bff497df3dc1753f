#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>
#include <vector>

#include "lockstep/lp/first_order/layout.hpp"

namespace lockstep::lp::detail {

/// Calls visit(slot, total) for each demand of a slice, with the total price of its `need` cheapest
/// paths. Calls price_of(row, lane) once for every entry of the slice, padding included.
template <class PriceOf, class Visit>
void for_each_cheapest(const Layout& layout, std::size_t slice, PriceOf price_of, Visit visit) {
  using Price = decltype(price_of(0, 0));
  using Lanes = std::array<Price, block_lanes>;
  Lanes never;
  never.fill(std::numeric_limits<Price>::infinity());

  std::vector<Lanes> cheapest;
  for (const std::size_t index : layout.blocks_of(slice)) {
    const Block& block = layout.blocks[index];
    const float* path_count = &layout.path_count[index * block_lanes];
    cheapest.assign(block.faults + 1, never);
    for (std::size_t row = 0; row < block.rows; ++row) {
      Lanes rising;
      for (std::size_t lane = 0; lane < block_lanes; ++lane) {
        const Price price = price_of(block.first_row + row, lane);
        rising[lane] = static_cast<float>(row) < path_count[lane] ? price : never[lane];
      }
      for (Lanes& kept : cheapest) {
        for (std::size_t lane = 0; lane < block_lanes; ++lane) {
          const Price lower = std::min(kept[lane], rising[lane]);
          rising[lane] = std::max(kept[lane], rising[lane]);
          kept[lane] = lower;
        }
      }
    }
    for (std::size_t lane = 0; lane < block_lanes; ++lane) {
      if (path_count[lane] == 0) continue;
      const std::size_t slot = index * block_lanes + lane;
      const auto need = static_cast<std::size_t>(layout.need[slot]);
      Price total = 0;
      for (std::size_t rank = 0; rank < need; ++rank) total += cheapest[rank][lane];
      visit(slot, total);
    }
  }
}

}  // namespace lockstep::lp::detail
