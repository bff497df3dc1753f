// Turns the running means into a feasible solution and a proved bound, however far they are from
// the optimum. Nothing here relies on the method having worked.
#pragma once

#include <vector>

#include "lockstep/lp/core/covering.hpp"
#include "lockstep/lp/core/team.hpp"
#include "lockstep/lp/first_order/iterate.hpp"
#include "lockstep/lp/first_order/layout.hpp"

namespace lockstep::lp::detail {

/// Small errors are cheaper to mend by scaling all of x up, and all duals down, than one by one.
struct Estimate {
  double primal_factor = 1;
  double dual_factor = 1;
  /// What the two functions below will give, up to the rounding of single precision.
  double value = 0;
  double lower_bound = 0;
};

/// Picks the best factors. Needs an up-to-date mean.cover, and then no pass over the paths.
Estimate estimate(const Layout& layout, const Iterate& iterate, Team& team);

std::vector<double> feasible_solution(const Covering& covering, const Layout& layout,
                                      const Iterate& iterate, double primal_factor, Team& team);

double proved_bound(const Covering& covering, const Layout& layout, const Iterate& iterate,
                    double dual_factor, Team& team);

}  // namespace lockstep::lp::detail
