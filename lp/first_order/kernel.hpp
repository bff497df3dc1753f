// The inner loops, compiled for every vector instruction set and chosen at run time.
// They use only operations that IEEE 754 rounds exactly, so every choice gives the same bits.
#pragma once

#include <array>
#include <cstddef>

#include "lockstep/lp/first_order/iterate.hpp"
#include "lockstep/lp/first_order/layout.hpp"

namespace lockstep::lp::detail {

/// The first half of a step. Each demand projects its view of x, which is x less its duals, onto
/// its own constraints; how far the view moved is its new duals. The running means move
/// `mean_share` of the way to the result.
void project_demands(const Layout& layout, std::size_t slice, float mean_share, Iterate& iterate);

/// The second half. Each edge moves to the weighted mean of the views of it, less its cost.
void reconcile_edges(const Layout& layout, std::size_t stripe, float mean_share, Iterate& iterate);

/// Brings mean.cover up to date with mean.x.
void measure_cover(const Layout& layout, std::size_t slice, Iterate::Mean& mean);

template <class Number>
using Trials = std::array<Number, 2 * block_lanes>;

struct TrialTotals {
  Trials<double> value{};
  Trials<double> lower_bound{};
};

/// For each margin, adds the stripe's share of the value of mean.x scaled by 1 + margin and then
/// repaired, and of the bound from the mean duals scaled by 1 - margin.
void try_margins(const Layout& layout, std::size_t stripe, const Iterate& iterate,
                 const Trials<float>& margins, TrialTotals& totals);

}  // namespace lockstep::lp::detail
