// When an annealing of a spanner's size ends: early on a plateau, and late while it still pays
// well.
#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>

namespace lockstep::detail {

/// A `share` is of the budget of steps.
class StoppingRule {
 public:
  explicit StoppingRule(std::uint64_t first_size) : best_at_look_(first_size) {}

  /// After each sweep.
  void note(double share, std::uint64_t size) {
    if (share < cool_from || size >= least_since_cool_) return;
    last_gain_ = share;
    least_since_cool_ = size;
  }

  bool goes_on(double share, std::uint64_t best_size) {
    if (share >= next_look_) {
      const auto before = static_cast<double>(std::exchange(best_at_look_, best_size));
      if (next_look_ >= 1 &&
          static_cast<double>(best_size) > before * (1 - least_saving_beyond_budget))
        return false;
      next_look_ += plateau_share;
    }
    return share < std::min(most_budgets, last_gain_ + plateau_share);
  }

 private:
  /// From this share on, the search ends once so much more has gained nothing. While it is hot, it
  /// is not expected to gain.
  static constexpr double cool_from = 0.5;
  static constexpr double plateau_share = 0.2;
  /// It goes on beyond its budget, up to so many budgets, while each such share saves this part of
  /// the edges.
  static constexpr double most_budgets = 2;
  static constexpr double least_saving_beyond_budget = 3e-3;

  double last_gain_ = cool_from;
  std::uint64_t least_since_cool_ = ~std::uint64_t{0};
  double next_look_ = 1 - plateau_share;
  std::uint64_t best_at_look_;
};

}  // namespace lockstep::detail
