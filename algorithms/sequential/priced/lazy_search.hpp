// Search on dense graphs. Most edges of such a graph are too long to be worth buying, and are
// satisfied with room to spare. The annealing sees only the others. After each stage all edges are
// checked, and those that have come near their limit are added to what it sees.
#pragma once

#include "lockstep/algorithms/sequential/order/fast_random.hpp"
#include "lockstep/algorithms/sequential/request/network.hpp"

namespace lockstep::detail {

/// Valid spanners, each with an objective at most that of the one before.
struct Searched {
  EdgeSet pruned;
  EdgeSet best;
};

/// `start` must be valid. Effort 0 only prunes.
Searched search_lazily(const Network& network, const EdgeSet& start, double effort,
                       FastRandom& random);

}  // namespace lockstep::detail
