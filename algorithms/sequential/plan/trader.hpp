// Improves a design by trades: it drops a link or a few, and patches the demands that this breaks,
// unless the patches cost too much more. Only the demands that are near their limits are watched,
// so what it leaves must be mended before it is relied on.
#pragma once

#include "lockstep/algorithms/sequential/paths/backoff.hpp"
#include "lockstep/algorithms/sequential/plan/lookout.hpp"
#include "lockstep/algorithms/sequential/plan/patcher.hpp"

namespace lockstep::detail {

/// From the shortest demand up, adds the graph's shortest path wherever some faults leave none that
/// is short enough. For a plain spanner, this is the greedy algorithm.
EdgeSet complete_directly(Survey& survey, const EdgeSet& links);

/// A temperature is a share of the dropped link's energy.
struct Cooling {
  double hot = 0;
  double cold = 0;
  double steps = 0;
  double most_sweeps = 0;
};

class Trader {
 public:
  /// The links of `usual` set the scale of prices.
  Trader(Survey& survey, const EdgeSet& usual, FastRandom& random);

  /// Goes on from `links`, and returns them with the cheapest patches that make them valid. That
  /// looks at every demand, so it returns nothing if the job must end first.
  std::optional<EdgeSet> mend(const EdgeSet& links);
  /// Goes on from links that are valid.
  void resume(const EdgeSet& valid);
  /// Those of the valid `links` that some faults leave without a detour are never dropped again.
  /// Returns the number of its other new links.
  std::size_t settle_forced(const EdgeSet& links);
  /// Drops the links that no watched demand needs, from the dearest down.
  EdgeSet prune();
  /// Returns the best design that it met.
  EdgeSet anneal(const Cooling& cooling);

  Tariff& tariff() { return tariff_; }
  bool watches_all() const { return lookout_.watches_all(); }
  /// What the last mending took.
  double mending_steps() const { return mending_steps_; }
  double mending_seconds() const { return mending_s_; }

 private:
  double steps() const { return static_cast<double>(survey_.steps + draft_.value().steps()); }
  /// Those of the design that may go, from the least energy up.
  std::vector<EdgeIndex> open_links() const;
  /// The excess of degrees, the objective, and the energy.
  std::tuple<std::uint64_t, double, double> standing(std::span<const EdgeIndex> open) const;
  void serve(DemandIndex demand);
  double drop(EdgeIndex link);
  double drop_dead_end(VertexId vertex);
  double drop_near(VertexId vertex);
  void try_trade(EdgeIndex link, double tolerance, Backoff& backoff);

  Survey& survey_;
  const Brief& brief_;
  FastRandom& random_;
  Tariff tariff_;
  Patcher patcher_;
  std::optional<Draft> draft_;
  /// The links that exist already, or are forced.
  EdgeSet stays_;
  Lookout lookout_;
  double mending_steps_ = 0;
  double mending_s_ = 0;
  /// By vertex: whether a demand may end there.
  std::vector<bool> is_terminal_;
  /// By link, the demand that stands for it. Empty if the demands are listed.
  std::vector<DemandIndex> own_demands_;
};

}  // namespace lockstep::detail
