// The search for a spanner of more pairs than can be listed. It works on the near pairs and on
// those that were tight for the greedy spanner, and buys whatever others its result then breaks.
#pragma once

#include "lockstep/algorithms/sequential/request/network.hpp"
#include "lockstep/graph/pair_lengths.hpp"

namespace lockstep::detail {

/// The edges of a spanner of all pairs, the `existing` ones among them. A pair costs its length.
/// It is no worse than `start` with what that leaves unsatisfied bought.
Graph design_for_pairs(const PairLengths& lengths, const SpannerRequest& request,
                       const Graph& existing, const Graph& start, double effort, std::uint64_t seed,
                       unsigned threads);

}  // namespace lockstep::detail
