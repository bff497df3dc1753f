#pragma once

#include "lockstep/algorithms/sequential/priced/network.hpp"

namespace lockstep::detail {

/// In steps of about a nanosecond, for each edge that is not settled.
struct CutBudget {
  double cutting = 0;
  /// Only small, independent parts of the problem get this.
  double branching = 0;
};

/// A bound on what a spanner pays beyond the `settled` edges, at any stretch, from degree and
/// connection quotas and path cuts. The valid `spanner` only tells when to stop.
double bound_by_cuts(const Network& network, const EdgeSet& settled, const EdgeSet& spanner,
                     CutBudget budget);

}  // namespace lockstep::detail
