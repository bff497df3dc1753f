// What every spanner of a network has, for reasons that need no LP.
#pragma once

#include <boost/pending/disjoint_sets.hpp>

#include "lockstep/algorithms/sequential/bound/known_spanner.hpp"
#include "lockstep/algorithms/sequential/paths/path_rule.hpp"
#include "lockstep/algorithms/sequential/request/network.hpp"

namespace lockstep::detail {

/// Allows a little more than the check does, so that rounding cannot make a bound too high.
PathRule lenient_rule(const Network& network);

/// The edges that are free, or that some faults leave without a detour. All of the latter are in
/// `spanner`. A job that must end gets only some of them.
EdgeSet settled_edges(const Network& network, const KnownSpanner& spanner);

/// `settled`, and the cheapest edges that make it connect what the graph does.
EdgeSet cheapest_connection(const Network& network, const EdgeSet& settled);

/// So many of these edges are in every spanner.
struct Quota {
  std::vector<EdgeIndex> edges;
  std::uint32_t need = 0;
};

/// A vertex keeps all its edges, or more than there are faults; for arcs, each way. These are the
/// quotas that `settled` leaves open.
std::vector<Quota> degree_quotas(const Network& network, const EdgeSet& settled);

/// What the cheapest connection costs, or the degree quotas if they cost more. A search that has
/// come down to this can stop.
double quick_bound(const Network& network, const EdgeSet& settled);

/// Disjoint sets of the numbers below a size.
class Groups {
 public:
  explicit Groups(std::size_t size) : sets_(size) {}
  std::size_t leader(std::size_t member) { return sets_.find_set(member); }
  /// Whether they were apart.
  bool join(std::size_t a, std::size_t b) {
    if (leader(a) == leader(b)) return false;
    sets_.union_set(a, b);
    return true;
  }

 private:
  boost::disjoint_sets_with_storage<> sets_;
};

/// Cut the vertices into p groups that the graph connects, and p - 1 edges must run between them.
/// This tries the groups that `edges` make when they are joined from the largest x down, after all
/// other edges, and returns the quota that x misses by most. `x` is by edge.
Quota connection_quota(const Graph& graph, std::vector<EdgeIndex> edges, Groups others,
                       std::span<const float> x);

}  // namespace lockstep::detail
