// Inequalities that come and go, and their half of a primal-dual hybrid gradient step.
//
// Give each variable a scale s and each row a weight w, both any positive numbers. The method
// converges if a row's step is w / sum |a| s, and a variable's is s / sum |a| w. It is fastest
// where scales are in proportion to the values, and weights to the duals.
#pragma once

#include <algorithm>
#include <cmath>
#include <span>
#include <unordered_set>

#include "lockstep/lp/rows/inequality.hpp"

namespace lockstep::lp::detail {

/// Any factor below 2 converges, and this one nearly halves the steps.
inline constexpr float relaxation_factor = 1.9F;
/// Less than this is taken for 0, which keeps products clear of slow, subnormal numbers.
inline constexpr float vanishing = 1e-18F;

inline float flushed(float value) { return std::abs(value) < vanishing ? 0 : value; }

/// Moves a value past `next`, and its running mean `mean_share` of the way to `next`.
inline void relax(float& value, float& mean, float next, float mean_share) {
  value = flushed(value + relaxation_factor * (next - value));
  mean = flushed(mean + mean_share * (next - mean));
}

/// The share that makes a running mean remember about the last quarter of the steps.
inline float mean_share_after(std::uint64_t steps) {
  return std::min(1.0F, 4 / static_cast<float>(steps));
}

class PricedRows {
 public:
  /// `guess` is the size that its dual may reach. Returns false if the row is there already.
  bool add(const Inequality& inequality, float guess);
  /// Drops the rows whose duals have died away, and returns them.
  std::vector<Inequality> retire_idle();

  std::size_t size() const { return rows_.size(); }
  std::size_t term_count() const { return terms_.size(); }
  std::span<const Term> terms(std::size_t row) const {
    return {terms_.data() + first_term_[row], terms_.data() + first_term_[row + 1]};
  }
  float floor(std::size_t row) const { return rows_[row].floor; }

  /// Fits the rows' steps to their mean duals, and adds each variable's sum |a| w to `holds`.
  void fit_steps(std::span<const float> scales, std::span<float> holds);
  /// Moves the duals by what the values in `ahead` lack, and adds each variable's sum a y to
  /// `pulls`.
  void step(std::span<const float> ahead, float mean_share, std::span<float> pulls) {
    step(0, size(), ahead, mean_share, pulls);
  }
  /// The same for the rows from `first` to before `end`.
  void step(std::size_t first, std::size_t end, std::span<const float> ahead, float mean_share,
            std::span<float> pulls);
  /// The row before which half of the terms lie.
  std::size_t middle() const {
    return static_cast<std::size_t>(std::ranges::lower_bound(first_term_, terms_.size() / 2) -
                                    first_term_.begin());
  }

  /// What the mean duals give to a Lagrangian bound.
  struct Prices {
    /// The sum of floor y.
    double floors = 0;
    /// The sum of all terms' sizes, which limits the rounding.
    double turnover = 0;
  };
  /// Adds each variable's sum a y to `pulls`.
  Prices add_prices(std::span<double> pulls) const;

 private:
  struct State {
    float floor = 0;
    float guess = 0;
    float step = 0;
    float dual = 0;
    float mean = 0;
  };

  std::vector<State> rows_;
  std::vector<std::size_t> first_term_ = {0};
  std::vector<Term> terms_;
  std::unordered_set<std::uint64_t> hashes_;
};

}  // namespace lockstep::lp::detail
