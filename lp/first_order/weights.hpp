// Any positive weights converge, but a demand converges fastest when its weight is in proportion
// to its duals. Those span many orders of magnitude, so each demand has a weight of its own.
#pragma once

#include <vector>

#include "lockstep/lp/core/team.hpp"
#include "lockstep/lp/first_order/iterate.hpp"
#include "lockstep/lp/first_order/layout.hpp"

namespace lockstep::lp::detail {

class Weights {
 public:
  /// Sets the first weights and step sizes, from a guess at the duals.
  Weights(const Layout& layout, Team& team, Iterate& iterate);

  /// Moves them towards what the running means suggest. Needs an up-to-date mean.cover.
  void adapt();

 private:
  /// For each edge, the sum of by_demand[slot] over the demands on whose paths it lies.
  std::vector<float> sum_over_paths(const std::vector<float>& by_demand);
  void set_step_sizes();

  const Layout& layout_;
  Team& team_;
  Iterate& iterate_;
  std::vector<float> guessed_price_;
};

}  // namespace lockstep::lp::detail
