// Pruning and annealing where short paths have two hops. The annealer flips one edge at a time, and
// hands what it finds to an incumbent that keeps the best of each part of the graph.
#pragma once

#include "lockstep/algorithms/sequential/fast_random.hpp"
#include "lockstep/algorithms/sequential/scope.hpp"

namespace lockstep::detail {

/// Only prunes if `effort` is 0.
/// In a scope that allows longer paths the result may leave demands that are not free unsatisfied.
EdgeSet search_two_hop(const Scope& scope, const EdgeSet& kept, double effort, FastRandom& random);

}  // namespace lockstep::detail
