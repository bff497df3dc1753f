#pragma once

#include <algorithm>
#include <vector>

#include "lockstep/algorithms/sequential/order/fast_random.hpp"
#include "lockstep/algorithms/sequential/paths/subgraph.hpp"

namespace lockstep::detail {

/// Most moves fail, and mostly the same ones. An edge whose moves keep failing is tried ever more
/// rarely, until an edge is bought next to it.
class Backoff {
 public:
  explicit Backoff(const Subgraph& spanner)
      : spanner_(spanner), failures_(spanner.edges().size()) {}

  bool is_due(EdgeIndex edge, FastRandom& random) const {
    return random.below(std::size_t{1} << failures_[edge] / failures_a_halving) == 0;
  }
  void note(EdgeIndex edge, bool has_worked) {
    failures_[edge] = has_worked ? 0
                                 : static_cast<std::uint8_t>(std::min(
                                       failures_[edge] + 1, most_halvings * failures_a_halving));
  }
  void note_bought(EdgeIndex edge) {
    for (const Heading heading : {forward, backward}) {
      const auto arcs = spanner_.arcs(start_of(spanner_.graph().edge(edge), heading), heading);
      if (arcs.size() > most_arcs_woken) continue;
      for (const HalfEdge& arc : arcs) failures_[arc.edge] = 0;
    }
  }

 private:
  static constexpr int failures_a_halving = 4;
  static constexpr int most_halvings = 3;
  /// One more edge changes little at a hub.
  static constexpr std::size_t most_arcs_woken = 6;

  const Subgraph& spanner_;
  std::vector<std::uint8_t> failures_;
};

}  // namespace lockstep::detail
