// The primal-dual hybrid gradient method on the triangle LP, with steps as in rows/priced_rows.hpp:
//
//   flow(a) + flow(b) <= x(c)                in each triangle {a, b, c}; its dual is c's toll
//   flow(a) <= 1 - x(a)                      its dual is a cap
//   a's flows add up to need (1 - x(a))      its dual is a's price
//
// A triangle ties three demands together, so there is no projection for one demand, as ADMM has.
#pragma once

#include "lockstep/lp/core/team.hpp"
#include "lockstep/lp/rows/priced_rows.hpp"
#include "lockstep/lp/triangle/sweep.hpp"

namespace lockstep::lp::detail {

class TriangleMethod {
 public:
  /// For a presolved part, which must outlive this.
  TriangleMethod(const Covering& covering, Team& team);

  /// The running means forget all but the last `memory` steps, at most.
  void advance(std::uint64_t steps, std::uint64_t memory);
  /// Fits the steps to the running means. The method converges once this stops.
  void fit_steps();
  /// Drops the idle cuts and takes these. Their variables are the corners, and then the edges.
  /// Returns how many were new.
  std::size_t replace_cuts(std::span<const Inequality> cuts);

  /// Feasible without the cuts.
  std::vector<double> feasible_solution();
  double proved_bound() const;

  const Triangles& triangles() const { return triangles_; }
  std::span<const float> mean_x() const { return mean_x_; }
  std::span<const float> mean_flows() const { return flows_.mean; }
  std::uint64_t steps() const { return steps_; }
  std::size_t cut_terms() const { return cuts_.term_count(); }

 private:
  void guess_duals();
  void move_edges(float mean_share);
  void move_cuts(float mean_share);
  void move_prices(float mean_share);
  bool takes_cuts() const { return !pulls_.empty(); }

  const Covering& covering_;
  Team& team_;
  Triangles triangles_;
  double cost_unit_;
  std::uint64_t steps_ = 0;

  /// By edge, the stand-in included, with money in cost units.
  std::vector<float> cost_;
  std::vector<float> guessed_toll_;
  std::vector<float> guessed_price_;
  /// In proportion to the cost of buying the part of a demand that is unmet, as last measured.
  std::vector<float> repair_weight_;
  std::vector<float> x_;
  std::vector<float> x_step_;
  std::vector<float> mean_x_;
  std::vector<EdgeState> for_corners_;
  std::vector<float> load_;
  std::vector<float> price_;
  std::vector<float> price_step_;
  std::vector<float> mean_price_;

  CornerValues flows_;
  CornerValues tolls_;
  CornerValues caps_;
  /// Slices of the blocks keep their own sums. The problem alone decides them, so the number of
  /// threads cannot change the order of a sum.
  std::vector<std::vector<EdgeSums>> slice_sums_;

  PricedRows cuts_;
  /// By the cuts' variables.
  BulkVector<float> ahead_;
  BulkVector<float> pulls_;
  /// Those of the second half of the cuts, during a step.
  BulkVector<float> second_pulls_;
};

}  // namespace lockstep::lp::detail
