// Annealing over valid spanners, for any prices. A move drops an edge and, for each demand that
// breaks, buys a cheap shortcut around the faults that cut it off.
#pragma once

#include "lockstep/algorithms/sequential/certify/scope.hpp"
#include "lockstep/algorithms/sequential/order/fast_random.hpp"
#include "lockstep/algorithms/sequential/request/network.hpp"
#include "lockstep/support/portable_math.hpp"

namespace lockstep::detail {

/// A temperature is a share of the dropped edge's price.
struct Temperatures {
  double hot;
  double cold;

  double at(double progress) const {
    return hot * portable_exp(progress * portable_log(cold / hot));
  }
};
inline constexpr Temperatures for_edges{0.25, 0.08};
inline constexpr Temperatures for_cost{0.2, 0.02};

/// By edge, what a search takes it to cost: about 1 for one like those of `start`.
std::vector<double> energies_of(const Network& network, const EdgeSet& start);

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

/// The same within a scope, which `start` must satisfy.
Traded search_by_trades(const Network& network, const Scope& scope, const EdgeSet& start,
                        const Cooling& cooling, FastRandom& random);

}  // namespace lockstep::detail
