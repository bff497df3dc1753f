// Makes a spanner smaller inside one cluster, without harming what lies outside it.
//
// A short path of an edge is at most `stretch` times as long as the edge, and has at most
// `hop_limit` hops. An edge is satisfied if it is kept, or if every fault set leaves it a short
// path of kept edges. `prune` and `local_search` return a new set of kept edges, and promise that:
//  - only changeable edges differ;
//  - every satisfied edge stays satisfied;
//  - every kept edge on a short path of an unsatisfied edge stays, as that edge may count on it
//    together with paths outside the cluster;
//  - with lengths the number of edges does not grow, and otherwise the total weight does not.
#pragma once

#include <cstdint>

#include "lockstep/algorithms/sequential/certify/improvement.hpp"
#include "lockstep/algorithms/sequential/request/spanner_request.hpp"
#include "lockstep/graph/graph.hpp"

namespace lockstep {

/// Never names an unsatisfied edge. Misses a satisfied one only if proving it takes over 2^14
/// branches, which needs about hop_limit^faults to be that large.
EdgeSet satisfied_edges(const Graph& graph, const EdgeSet& kept, const SpannerRequest& request,
                        std::uint32_t hop_limit);

/// Drops edges, heaviest first, as long as the promises allow.
EdgeSet prune(const Improvement& improvement);

/// Adds and drops edges to lower the total cost at stretch 2, and the number of edges at any other.
/// Never worse than `prune`. The steps taken grow linearly with `effort`; 1 is the usual value.
EdgeSet local_search(const Improvement& improvement, double effort, std::uint64_t seed);

namespace detail {

/// The same. Where short paths have two hops, an LP's values, by edge, guide a longer search.
EdgeSet guided_search(const Improvement& improvement, const SearchAid& aid, double effort,
                      std::uint64_t seed);

}  // namespace detail
}  // namespace lockstep
