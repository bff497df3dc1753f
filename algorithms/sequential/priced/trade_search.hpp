// Annealing over valid spanners, for any prices. A move drops an edge and, for each demand that
// breaks, buys a cheap shortcut around the faults that cut it off.
#pragma once

#include "lockstep/algorithms/sequential/order/fast_random.hpp"
#include "lockstep/algorithms/sequential/priced/network.hpp"

namespace lockstep::detail {

/// A temperature is a share of the dropped edge's price.
struct Cooling {
  double hot = 0;
  double cold = 0;
  double steps = 0;
};

struct Traded {
  /// Where the search ended, and the best that it met.
  EdgeSet last;
  EdgeSet best;
};

/// First buys what `start` leaves unsatisfied, and drops what is not needed.
Traded search_by_trades(const Network& network, const EdgeSet& start, const Cooling& cooling,
                        FastRandom& random);

}  // namespace lockstep::detail
