// What spanner algorithms require of a request, and how they refuse others.
#pragma once

#include "lockstep/algorithms/spanners/problem/request.hpp"

namespace lockstep::detail {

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
