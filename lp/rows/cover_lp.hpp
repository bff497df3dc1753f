// The least cost . x with 0 <= x <= 1, under inequalities with positive coefficients that may come
// and go, and with some x fixed. It is solved by the method of priced_rows.hpp.
#pragma once

#include "lockstep/lp/rows/priced_rows.hpp"

namespace lockstep::lp::detail {

class CoverLp {
 public:
  enum class Fixing : std::uint8_t { open, zero, one };

  /// Costs must be positive.
  explicit CoverLp(std::span<const double> costs);

  /// Returns false if the row is there already.
  bool add(const Inequality& row);
  std::vector<Inequality> retire_idle() { return rows_.retire_idle(); }
  std::vector<Fixing>& fixings() { return fixings_; }
  /// Fixes at 1 what a row cannot do without. Returns false if one cannot be met at all.
  bool propagate();

  /// Goes on from the last call. The means are of the last `memory` steps.
  void advance(std::uint64_t steps, std::uint64_t memory);
  std::span<const float> x() const { return mean_x_; }

  struct Proof {
    double bound = 0;
    /// An open x at the other end of its range would add the size of this to the bound. Its better
    /// end is 0 if this is positive.
    std::vector<double> reduced_costs;
  };
  Proof prove() const;

  /// The visits to a variable or a term so far, and in one step.
  double work() const { return work_; }
  double step_work() const {
    return static_cast<double>(2 * rows_.term_count() + 4 * (rows_.size() + costs_.size()));
  }

 private:
  std::span<const double> costs_;
  double cost_unit_;
  /// In cost units.
  std::vector<float> cost_;
  std::vector<float> x_;
  std::vector<float> mean_x_;
  std::vector<float> pulls_;
  std::vector<Fixing> fixings_;
  PricedRows rows_;
  double work_ = 0;
};

}  // namespace lockstep::lp::detail
