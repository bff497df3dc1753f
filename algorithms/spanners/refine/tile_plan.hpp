// How a budget of rounds is spent on tiles.
#pragma once

#include "lockstep/algorithms/spanners/problem/request.hpp"
#include "lockstep/algorithms/toolkit/tilings.hpp"

namespace lockstep::detail {

struct TilePlan {
  /// Whether neighbours repair the start first. Otherwise it only shows centres where to begin.
  bool repairs = false;
  /// One for each pass.
  Tilings tilings;

  /// The first is for the neighbours' IDs. A repair takes one, and one more if passes follow.
  Round rounds() const {
    if (tilings.count == 0) return 2;
    return (repairs ? 3 : 1) + tilings.rounds() + 2 * Round{tilings.radius} * tilings.count;
  }
};

/// Before a start is built: has its timetable refused, unless that leaves rounds to refine it in.
void reserve_rounds_for_tiles(Experiment& experiment);

/// Derives `refine_radius` and `passes` from what is left of the budget. Throws InputError, naming
/// the budget that would do, if that is too little.
TilePlan derive_tile_plan(Experiment& experiment, bool has_start);

}  // namespace lockstep::detail
