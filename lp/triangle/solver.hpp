#pragma once

#include "lockstep/lp/core/problem.hpp"
#include "lockstep/lp/first_order/solver.hpp"

namespace lockstep::lp::detail {

/// As solve_first_order, for the triangle LP of an undirected part.
Bracket solve_triangle_lp(const Covering& covering, Goal goal, Team& team,
                          const std::function<bool(const Progress&)>& carry_on = nullptr);

inline auto first_order_for(Relaxation relaxation) {
  return relaxation == Relaxation::triangle ? solve_triangle_lp : solve_first_order;
}

/// A bound on the part's 0-1 solutions, from that LP and spoke cuts. It stops once `is_enough` says
/// so of the bound, or after about `work` visits to a corner or a term.
double bound_by_spoke_cuts(const Covering& covering, std::span<const Edge> edges, double work,
                           const std::function<bool(double)>& is_enough, Team& team);

}  // namespace lockstep::lp::detail
