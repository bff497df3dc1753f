// `auto` and refinement where edges have lengths or prices, and a short path may have any number
// of hops. Nothing near an edge then shows that it can go, so each edge is settled once, by a
// centre that holds everything which may come to rely on it.
#pragma once

#include "lockstep/algorithms/spanners/problem/request.hpp"

namespace lockstep::detail {

/// False where the passes of refinement.hpp will do: paths have few hops, and the objective is the
/// usual one.
bool needs_network_design(const Experiment& experiment);

/// A component of small diameter is designed whole by its leader. In any other, the centres of a
/// few decompositions in turn settle the edges that are still open.
void design_network(Experiment& experiment, bool early_finish);

/// Improves the experiment's spanner. An absent edge may rely on a path across its whole component,
/// so this always goes to the leader, in O(D) rounds.
void redesign_network(Experiment& experiment);

}  // namespace lockstep::detail
