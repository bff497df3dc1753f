// A search that keeps the cost just below the best, and trades edges to satisfy what that leaves
// unsatisfied. A demand gains weight for as long as it waits, so the search learns which ones are
// hard, and leaves the places where annealing has frozen.
#pragma once

#include "lockstep/algorithms/sequential/order/fast_random.hpp"
#include "lockstep/algorithms/sequential/two_hop/model.hpp"

namespace lockstep::detail {

/// A valid choice that costs no more than `valid`, found in about `budget` steps. The search
/// stops once it has saved `most_saving`.
TwoHopModel::Choice search_by_weighting(const TwoHopModel& model, TwoHopModel::Choice valid,
                                        double budget, double most_saving, FastRandom& random);

}  // namespace lockstep::detail
