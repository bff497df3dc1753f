// Consensus ADMM (Douglas-Rachford splitting). Every demand projects its own view of x onto its
// constraints, exactly; then every edge moves to the weighted mean of the views of it, less its
// cost. The differences between the views and x add up to the duals.
#pragma once

#include <memory>
#include <vector>

#include "lockstep/lp/covering.hpp"
#include "lockstep/lp/first_order/layout.hpp"
#include "lockstep/lp/team.hpp"

namespace lockstep::lp::detail {

class Consensus {
 public:
  /// Single-precision guesses at what certify() would prove, and the factors that make them best.
  struct Estimate {
    double value = 0;
    double lower_bound = 0;
    double primal_factor = 1;
    double dual_factor = 1;
  };

  Consensus(const Covering& covering, Team& team);

  /// One iteration. A relaxation above 1, and below 2, overshoots, which is usually faster.
  void step(float relaxation);

  /// These three must follow a step of relaxation 1, which leaves the duals feasible.
  Estimate estimate();
  std::vector<double> feasible_solution(const Estimate& estimate) const;
  double proved_bound(const Estimate& estimate) const;

  void rebalance();

 private:
  void choose_weights();
  void set_steps();

  const Covering& covering_;
  Team& team_;
  Layout layout_;
  double cost_unit_;

  // By slot. Costs, weights and loads are in cost units.
  std::vector<float> cost_;
  std::vector<float> weight_;
  std::vector<float> own_weight_;
  std::vector<float> rescale_;
  /// One over the total weight of the views of an edge.
  std::vector<float> step_;
  /// The last mean, within [0, 1], and the overshooting one from which views are taken.
  std::vector<float> x_;
  std::vector<float> relaxed_x_;
  /// The sum of the duals on an edge: as projected, and as held after overshooting.
  std::vector<float> load_;
  std::vector<float> relaxed_load_;
  std::vector<float> own_dual_;
  std::vector<float> price_;
  std::vector<float> worth_;
  std::vector<float> cover_;
  std::vector<std::vector<float>> slice_loads_;
  std::unique_ptr<Row<float>[]> path_duals_;
  bool rescaled_ = false;
};

}  // namespace lockstep::lp::detail
