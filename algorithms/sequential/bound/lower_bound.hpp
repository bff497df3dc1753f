#pragma once

#include "lockstep/algorithms/sequential/request/network.hpp"

namespace lockstep::detail {

/// Proved: no valid spanner of the network has a smaller objective. `spanner` must be a valid one.
/// It saves work, and has no other bearing on the result. Steps are counted, in proportion to
/// `effort` and to those of a search.
double lower_bound(const Network& network, const EdgeSet& spanner, double effort, unsigned threads);

/// For a network that is small enough to branch on: the solution that the bound's branching finds,
/// if it is better than the valid `spanner`, and otherwise that.
EdgeSet improved_by_branching(const Network& network, const EdgeSet& spanner, double effort);

}  // namespace lockstep::detail
