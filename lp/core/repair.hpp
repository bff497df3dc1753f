#pragma once

#include <span>
#include <vector>

#include "lockstep/lp/core/covering.hpp"
#include "lockstep/lp/core/options.hpp"
#include "lockstep/lp/core/team.hpp"

namespace lockstep::lp::detail {

/// The largest 1 - x that every knapsack-cover inequality of a demand allows. It has one flow in
/// `largest` for each fault, in falling order, and `rest` is the sum of the others.
double tightest_cover(double rest, std::span<const double> largest);

/// Raises each x to the least value that meets its own demand. No constraint gets harder as x
/// grows, so the result is feasible. `faults` matters to the plain relaxation only.
std::vector<double> repaired(const Covering& covering, std::span<const double> x, Team& team,
                             Relaxation relaxation = Relaxation::knapsack_cover,
                             std::uint32_t faults = 0);

}  // namespace lockstep::lp::detail
