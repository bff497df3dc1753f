// Consensus ADMM (Douglas-Rachford splitting). Every demand keeps its own view of the edges it
// could use, and projects it exactly onto all its knapsack-cover inequalities at once; then the
// edges reconcile the views. There is no matrix, and no variable for a flow.
#pragma once

#include <functional>

#include "lockstep/lp/core/covering.hpp"
#include "lockstep/lp/core/options.hpp"
#include "lockstep/lp/core/team.hpp"

namespace lockstep::lp::detail {

/// Reached when value - lower_bound <= gap * lower_bound + allowance.
struct Goal {
  double gap = 0;
  double allowance = 0;

  /// A hair inside, so that rounding in the sum over parts cannot undo it.
  bool reached(double value, double bound) const {
    return value - bound <= 0.9999 * (gap * bound + allowance);
  }
};

/// Solves the knapsack-cover LP of a presolved part, until the goal is reached, the bracket stops
/// narrowing, or carry_on returns false.
Bracket solve_first_order(const Covering& covering, Goal goal, Team& team,
                          const std::function<bool(const Progress&)>& carry_on = nullptr);

}  // namespace lockstep::lp::detail
