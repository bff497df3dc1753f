// From the clusters' solutions in t iterations to one solution of the whole LP. Both ends of an
// edge arrive at the same value.
#pragma once

#include <span>
#include <vector>

#include "lockstep/algorithms/spanners/paper/fractional.hpp"
#include "lockstep/algorithms/toolkit/cluster_task.hpp"

namespace lockstep {

/// The paper's: `scale` / t times the sum over the iterations in which the edge was in a cluster.
/// Feasible if every vertex was padded in t / scale of them. It takes no round.
std::vector<Fraction> average_scaled(std::span<const ClusterAnswer> iterations, double scale);

/// For each vertex u that is, or is next to, both ends of the edge, the mean over the iterations in
/// which u was padded; and of these the largest. u's demands are then met by that mean alone. A
/// vertex that was never padded takes its edges whole, so this is always feasible. It takes a
/// round.
Protocol<std::vector<Fraction>> average_tightly(Node& node, const Neighbourhood& neighbourhood,
                                                std::span<const ClusterAnswer> iterations);

}  // namespace lockstep
