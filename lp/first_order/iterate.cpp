#include "lockstep/lp/first_order/iterate.hpp"

#include <algorithm>

namespace lockstep::lp::detail {
namespace {

/// Fresh memory is slow to touch, so all threads do it.
BulkVector<Row<float>> zero_rows(const Layout& layout, Team& team) {
  BulkVector<Row<float>> rows(layout.rows.size());
  team.for_each(layout.slices(), [&](std::size_t slice) {
    for (const std::size_t index : layout.blocks_of(slice)) {
      const Block& block = layout.blocks[index];
      std::fill_n(rows.data() + block.first_row, block.rows, Row<float>{});
    }
  });
  return rows;
}

}  // namespace

Iterate::Iterate(const Covering& covering, const Layout& layout, Team& team)
    : cost_unit(covering.dearest_demand()),
      cost(layout.slots()),
      weight(layout.slots()),
      rescale(layout.slots(), 1),
      step_size(layout.slots()),
      x(layout.slots_and_stand_ins()),
      path_duals(zero_rows(layout, team)),
      own_dual(layout.slots()),
      load(layout.slots()),
      price(layout.slots()),
      worth(layout.slots()),
      slice_loads(layout.slices(), x) {
  for (std::size_t slot = 0; slot < covering.size(); ++slot) {
    const double units = covering.cost[layout.edge_at[slot]] / cost_unit;
    cost[slot] = static_cast<float>(std::clamp<double>(units, negligible, unlimited));
  }
  for (std::size_t lane = 0; lane < block_lanes; ++lane) {
    x[layout.bought_slot(lane)] = unlimited;
    x[layout.padding_slot(lane)] = -unlimited;
  }
  mean = {
      .x = x, .path_duals = zero_rows(layout, team), .worth = worth, .load = load, .cover = load};
}

}  // namespace lockstep::lp::detail
