// One measured figure against another, such as the edges kept against the rounds.
#pragma once

#include <string>
#include <vector>

#include "lockstep/experiments/sweep/observation.hpp"

namespace lockstep::experiments::detail {

/// By key: whether a change in it moves along a curve, and does not start another. That is the key
/// that is searched, or else the settings that have lists of numbers. Those that say what is asked
/// for, such as `faults`, do so only if no other does.
std::vector<bool> keys_along_trade_off(const SweepPlan& plan, const Registry& registry);

/// An array of curves with the means of `y` against the means of `x`. Points that lack x, as a
/// sequential algorithm's lack rounds, have null for it.
Json trade_off_curves(const SweepPlan& plan, const std::vector<Observation>& observations,
                      const std::vector<bool>& along, const std::string& y, const std::string& x);

}  // namespace lockstep::experiments::detail
