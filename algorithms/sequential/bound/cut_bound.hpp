#pragma once

#include "lockstep/algorithms/sequential/bound/known_spanner.hpp"
#include "lockstep/algorithms/sequential/request/network.hpp"

namespace lockstep::detail {

/// In steps of about a nanosecond, for each edge that is not settled.
struct CutBudget {
  double cutting = 0;
  /// Only small, independent parts of the problem get this.
  double branching = 0;
};

/// Beyond this many edges, branching hardly raises a bound.
inline constexpr std::size_t most_branched_edges = 200;

struct CutBound {
  double bound = 0;
  /// The settled edges, and in each part the branching's solution or else the spanner's. It may not
  /// be valid, as the cuts leave out the demands that cost too much to look at.
  EdgeSet proposal;
};

/// A bound on what a spanner pays beyond the `settled` edges, at any stretch, from degree and
/// connection quotas and path cuts.
CutBound bound_by_cuts(const Network& network, const EdgeSet& settled, const KnownSpanner& spanner,
                       CutBudget budget);

}  // namespace lockstep::detail
