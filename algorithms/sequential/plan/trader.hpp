// Improves a design by trades: it drops a link or a few, and patches the demands that this breaks,
// unless the patches cost too much more. Only the demands that are near their limits are watched,
// so what it leaves must be mended before it is relied on.
#pragma once

#include "lockstep/algorithms/sequential/plan/draft.hpp"
#include "lockstep/algorithms/sequential/plan/patcher.hpp"
#include "lockstep/algorithms/sequential/priced/trade_search.hpp"

namespace lockstep::detail {

/// From the shortest demand up, adds the graph's shortest path wherever some faults leave none that
/// is short enough. For a plain spanner, this is the greedy algorithm.
EdgeSet complete_directly(Survey& survey, const EdgeSet& links);

class Trader {
 public:
  /// The links of `usual` set the scale of prices.
  Trader(Survey& survey, const EdgeSet& usual, FastRandom& random);

  /// Goes on from `links`, and returns them with the cheapest patches that make them valid.
  EdgeSet mend(const EdgeSet& links);
  /// Drops the links that no watched demand needs, from the dearest down.
  EdgeSet prune();
  /// Returns the best design that it met.
  EdgeSet anneal(const Cooling& cooling, double most_sweeps);

  Tariff& tariff() { return tariff_; }

 private:
  double steps() const { return static_cast<double>(survey_.steps + draft_.value().steps()); }
  /// Those of the design that did not exist already.
  std::vector<EdgeIndex> new_links() const;
  /// The excess of degrees, the objective, and the energy.
  std::tuple<std::uint64_t, double, double> standing() const;
  void serve(DemandIndex demand);
  double drop(EdgeIndex link);
  double drop_dead_end(VertexId vertex);
  double drop_near(VertexId vertex);
  void try_trade(EdgeIndex link, double tolerance);

  Survey& survey_;
  const Brief& brief_;
  FastRandom& random_;
  Tariff tariff_;
  Patcher patcher_;
  std::optional<Draft> draft_;
  std::vector<bool> is_watched_;
  /// By vertex: whether a demand may end there.
  std::vector<bool> is_terminal_;
  /// By link, the demand that stands for it. Empty if the demands are listed.
  std::vector<DemandIndex> own_demands_;
};

}  // namespace lockstep::detail
