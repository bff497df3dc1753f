// What the algorithms that round an LP have in common.
#pragma once

#include <string>
#include <vector>

#include "lockstep/algorithms/spanners/paper/cluster_lp.hpp"
#include "lockstep/algorithms/spanners/problem/request.hpp"

namespace lockstep::detail {

/// `solver`, `gap` and `alpha`.
std::vector<SettingSpec> lp_rounding_settings();

SettingSpec relaxation_setting();
lp::Relaxation relaxation_from(const Settings& settings);

/// Throws InputError in a build without them.
void require_exact_solvers(std::string_view wanted_by);
LpRequest derive_lp_request(Experiment& experiment, double default_gap = 0.01);

/// The inflation with which Algorithm 1 satisfies all edges, except with the failure probability.
double proved_alpha(const Experiment& experiment);
/// That, unless the user set another.
double derive_alpha(Experiment& experiment);

/// Reports the spanner's cost over the LP's lower bound, beside a theorem's limit on that ratio.
/// The limit counts on every LP having reached its gap, and on the LP's costs being the user's.
void report_cost_ratio(Experiment& experiment, double limit, std::string source);

void note_unconverged_lps(Experiment& experiment, std::uint64_t count);

}  // namespace lockstep::detail
