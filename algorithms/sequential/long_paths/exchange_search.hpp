// Annealing for any stretch, over valid spanners only. A move drops one edge and, for each demand
// that breaks, buys an edge that gives it a short path around the faults that cut it off. Most
// accepted moves trade one edge for another; their drift now and then leaves an edge unneeded.
#pragma once

#include "lockstep/algorithms/sequential/certify/certified_spanner.hpp"
#include "lockstep/algorithms/sequential/order/fast_random.hpp"

namespace lockstep::detail {

/// The steps that `effort` allows for a search that starts from `kept`.
double exchange_budget(const Scope& scope, const EdgeSet& kept, double effort);

/// The spanner of fewest edges met on the way, never heavier in total than `weight_limit`.
EdgeSet search_by_exchange(const Scope& scope, CertifiedSpanner& spanner, double weight_limit,
                           double budget, FastRandom& random);

}  // namespace lockstep::detail
