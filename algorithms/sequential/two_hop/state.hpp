// A choice of edges in a TwoHopModel, with path counts kept current. Demands may be unsatisfied:
// the energy is the cost of the chosen edges plus that of buying every unsatisfied one, so each
// state stands for a valid spanner of at most that cost.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "lockstep/algorithms/sequential/two_hop/model.hpp"

namespace lockstep::detail {

class TwoHopState {
 public:
  using Item = TwoHopModel::Item;
  using Choice = TwoHopModel::Choice;

  /// `choice` must satisfy the demands that cannot be bought.
  TwoHopState(const TwoHopModel& model, const Choice& choice);

  bool kept(Item variable) const { return kept_[variable] != 0; }
  bool satisfied(Item demand) const { return slack_[demand] >= 0; }

  /// Whether flipping the variable would raise the energy by less than `tolerance`.
  bool tolerates_flip(Item variable, double tolerance) {
    if (kept(variable)) return tolerates_drop(variable, tolerance);
    return (satisfied(variable) ? model_.cost(variable) : 0) - gains_[variable] < tolerance;
  }

  void flip(Item variable);

  /// Whether the variable is kept, and dropping it would leave no further demand unsatisfied.
  bool redundant(Item variable) const;

  /// The chosen edges and the unsatisfied ones.
  Choice completed() const;

  /// Up to a constant.
  double energy() const { return energy_; }

  /// A measure of the work done so far: about one step for each path looked at.
  std::uint64_t steps() const { return steps_; }
  void charge(std::uint64_t steps) { steps_ += steps; }

 private:
  using Objections = std::array<TwoHopModel::Use, 4>;

  static constexpr std::int32_t kept_slack = 1 << 30;

  /// Whether the use's path is kept, and its demand has none to spare.
  bool critical(const TwoHopModel::Use& use) const {
    return (slack_[use.demand] | (kept_[use.partner] ^ 1)) == 0;
  }

  Objections no_objections() const;
  bool tolerates_drop(Item variable, double tolerance);
  void shift_slack(Item demand, std::int32_t change);
  void spread_gain(Item demand, double gain);

  const TwoHopModel& model_;
  Choice kept_;

  /// For each demand: its kept paths, less its need, plus kept_slack if it is kept itself.
  std::vector<std::int32_t> slack_;

  /// For each variable: the cost of the demands that lack just one path, which it would complete.
  /// Unsatisfied demands are few, so this is cheap to keep. The loss of a drop is not, but a scan
  /// for it can usually stop early.
  std::vector<double> gains_;

  /// For each variable: the uses that last forbade its drop. They mostly still do, which spares the
  /// scan. Empty places name `always`, which is never short of paths.
  std::vector<Objections> objections_;

  double energy_ = 0;
  std::uint64_t steps_ = 0;
};

}  // namespace lockstep::detail
