#pragma once

#include <algorithm>
#include <cstdint>

#include "lockstep/lp/first_order/kernel.hpp"

namespace lockstep::lp::detail {

/// The step of this number, counting from 1.
inline void take_step(const Layout& layout, std::uint64_t step, Iterate& iterate, Team& team) {
  // Every other step enters the running means, which remember about the last quarter of the run.
  const float mean_share = step % 2 == 1 ? 0 : std::min(1.0F, 8 / static_cast<float>(step));
  team.for_each(layout.slices(),
                [&](std::size_t slice) { project_demands(layout, slice, mean_share, iterate); });
  team.for_each(layout.stripes(),
                [&](std::size_t stripe) { reconcile_edges(layout, stripe, mean_share, iterate); });
}

}  // namespace lockstep::lp::detail
