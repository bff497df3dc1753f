// Settings and refusals that several algorithms have in common.
#pragma once

#include "lockstep/experiments/algorithm/experiment.hpp"
#include "lockstep/sim/engine/copies.hpp"

namespace lockstep::detail {

SettingSpec failure_probability_setting();
SettingSpec schedule_setting(Schedule fallback);
SettingSpec iterations_setting();

Schedule schedule_from(const Settings& settings);

/// The natural logarithm of n, taken as at least 2 so that tiny graphs need no special case.
double log_vertices(const GraphShape& shape);
/// ln(1 / failure_probability).
double log_confidence(const Settings& settings);

/// One less than n^id_exponent, or a little more.
std::uint64_t highest_identifier(const Experiment& experiment);

/// Derives `iterations` as `needed` rounded up, unless the user set it, and returns it.
std::uint32_t derive_iterations(Settings& settings, double needed);

}  // namespace lockstep::detail
