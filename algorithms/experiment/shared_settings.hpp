// Settings and refusals that several algorithms have in common.
#pragma once

#include "lockstep/algorithms/experiment/experiment.hpp"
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

/// Derives `iterations` as `needed` rounded up, unless the user set it, and returns it.
std::uint32_t derive_iterations(Settings& settings, double needed);

/// Collective, for what is defined on costs: sets `weights_are` so. Throws InputError if the
/// weights are plainly lengths, and the user has not said to.
void take_weights_as_costs(const LoadedGraph& graph, Settings& settings, std::string_view who);

/// These throw InputError, naming the flag or the algorithm that fits.
void require_stretch_two(Experiment& experiment);  ///< In hops, so it does the above too.
void require_no_faults(Experiment& experiment);
void require_undirected(Experiment& experiment, std::string_view algorithm);

/// The k of stretch 2k - 1, with a note if the stretch asked for is not odd.
std::uint32_t odd_stretch_levels(Experiment& experiment);

}  // namespace lockstep::detail
