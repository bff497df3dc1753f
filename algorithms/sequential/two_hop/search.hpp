// Pruning and annealing where short paths have two hops. The annealer flips one edge at a time, now
// and then a whole star, and hands what it finds to an incumbent that keeps the best of each part.
#pragma once

#include "lockstep/algorithms/sequential/certify/scope.hpp"
#include "lockstep/algorithms/sequential/order/fast_random.hpp"

namespace lockstep::detail {

/// At effort 0 it only prunes. In a scope that allows longer paths, the result may leave
/// unsatisfied the demands that are not free and rely on those.
EdgeSet search_two_hop(const Scope& scope, const EdgeSet& kept, double effort, FastRandom& random);

/// A longer search, in which the aid has a guide. Annealing is followed by
/// weighting. Where that leaves a wide gap to the LP, as on dense graphs, the choice of hubs is
/// what counts, so several searches are made, some from the LP's edges, and the best of each is
/// kept.
EdgeSet search_two_hop_guided(const Scope& scope, const EdgeSet& kept, const SearchAid& aid,
                              double effort, FastRandom& random);

}  // namespace lockstep::detail
