#pragma once

#include "lockstep/algorithms/sequential/bound/known_spanner.hpp"
#include "lockstep/algorithms/sequential/request/network.hpp"

namespace lockstep::detail {

/// Proved: no valid spanner of the network has a smaller objective. Steps are counted, in
/// proportion to `effort` and to those of a search.
double lower_bound(const Network& network, const KnownSpanner& spanner, double effort,
                   unsigned threads);

/// Whether that can begin with all edges as the known spanner, beside the search for a better one.
/// It cannot where the two together would need much memory, or where prices are extreme.
bool can_be_bounded_early(const Network& network);

/// For a network that is small enough to branch on: the solution that the bound's branching finds,
/// if it is better than the valid `spanner`, and otherwise that.
EdgeSet improved_by_branching(const Network& network, const EdgeSet& spanner, double effort);

}  // namespace lockstep::detail
