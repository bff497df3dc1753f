#include "lockstep/algorithms/sequential/two_hop/weighting.hpp"

#include <algorithm>
#include <cmath>

#include "lockstep/support/job_progress.hpp"

namespace lockstep::detail {
namespace {

constexpr std::int64_t first_weight = 50;
/// An edge stays as it is for so many flips.
constexpr std::uint64_t flips_at_rest = 3;
/// Edges are dropped in one window of the variables at a time, which lie close together. Otherwise
/// a gain in one place would have to wait for all others to be satisfied at once.
constexpr TwoHopModel::Item window_variables = 4096;

/// Items that come and go in constant time.
class ItemSet {
 public:
  using Item = TwoHopModel::Item;
  explicit ItemSet(Item items) : places_(items, absent) {}
  const std::vector<Item>& members() const { return members_; }
  bool contains(Item item) const { return places_[item] != absent; }
  void clear() {
    for (const Item item : members_) places_[item] = absent;
    members_.clear();
  }
  void set(Item item, bool is_member) {
    if (is_member == contains(item)) return;
    if (is_member) {
      places_[item] = static_cast<Item>(members_.size());
      members_.push_back(item);
      return;
    }
    members_[places_[item]] = members_.back();
    places_[members_.back()] = places_[item];
    members_.pop_back();
    places_[item] = absent;
  }

 private:
  static constexpr Item absent = ~Item{0};
  std::vector<Item> members_;
  std::vector<Item> places_;
};

class WeightingSearch {
 public:
  using Item = TwoHopModel::Item;

  WeightingSearch(const TwoHopModel& model, TwoHopModel::Choice valid, double most_saving,
                  FastRandom& random)
      : model_(model),
        left_to_save_(most_saving),
        random_(random),
        kept_(std::move(valid)),
        states_(model.item_count()),
        unsatisfied_(model.item_count()),
        droppable_(model.item_count()),
        changed_(model.item_count()) {
    for (Item demand = 0; demand < model.item_count(); ++demand) {
      states_[demand].lack = model.need(demand);
      for (const auto [first, second] : model.paths(demand))
        states_[demand].lack -= kept_[first] & kept_[second];
      spread(demand, first_weight);
    }
  }

  void search(Item first, Item end, double budget) {
    droppable_.clear();
    for (Item variable = first; variable < end; ++variable)
      droppable_.set(variable, kept_[variable] != 0 && model_.cost(variable) > 0);
    for (const std::uint64_t first_step = steps_; left_to_save_ > 0;) {
      const double share = ProgressSpan::paced(static_cast<double>(steps_ - first_step) / budget);
      if (!(share < 1) || !ProgressSpan::report("weighting", share)) break;
      if (const std::vector<Item>& waiting = unsatisfied_.members(); !waiting.empty()) {
        flip(best_addition(waiting[random_.below(waiting.size())]));
      }
      accept_if_valid();
      while (growth_ >= 0 && !droppable_.members().empty()) flip(best_drop());
      if (growth_ >= 0) break;
      for (const Item demand : unsatisfied_.members()) {
        ++states_[demand].weight;
        spread(demand, 1);
      }
    }
    accept_if_valid();
    while (!changed_.members().empty()) flip(changed_.members().back());
    growth_ = 0;
  }

  TwoHopModel::Choice take() { return std::move(kept_); }

 private:
  struct State {
    /// The weight of the paths that flipping it would complete or break, where they matter.
    std::int64_t at_stake = 0;
    std::int64_t weight = first_weight;
    std::uint64_t flipped_at = 0;
    /// Its need, less its kept paths.
    std::int32_t lack = 0;
  };

  /// Takes the present choice for the best, if it is valid and no dearer.
  void accept_if_valid() {
    if (!unsatisfied_.members().empty() || growth_ > 0) return;
    changed_.clear();
    left_to_save_ += growth_;
    growth_ = 0;
  }

  double score(Item variable) const {
    const State& state = states_[variable];
    return static_cast<double>(state.at_stake + state.weight * std::max(0, state.lack)) /
           model_.cost(variable);
  }

  /// The candidate that `sign` times the score favours, if possible one that has rested, and of
  /// equals the one that has rested longest.
  struct Pick {
    void consider(const WeightingSearch& search, Item candidate, double sign) {
      const std::uint64_t rest = search.flips_ - search.states_[candidate].flipped_at;
      const double merit = rest < flips_at_rest ? -HUGE_VAL : sign * search.score(candidate);
      if (merit < best_merit || (merit == best_merit && rest < best_rest)) return;
      *this = {candidate, merit, rest};
    }
    Item item = 0;
    double best_merit = -HUGE_VAL;
    std::uint64_t best_rest = 0;
  };

  Item best_drop() {
    Pick pick;
    for (const Item variable : droppable_.members()) pick.consider(*this, variable, -1);
    steps_ += 1 + droppable_.members().size();
    return pick.item;
  }

  /// An unsatisfied demand is absent, so it or some edge of its paths can be bought.
  Item best_addition(Item demand) {
    Pick pick;
    if (demand < model_.variable_count()) pick.consider(*this, demand, 1);
    for (const auto [first, second] : model_.paths(demand)) {
      if (kept_[first] == 0) pick.consider(*this, first, 1);
      if (kept_[second] == 0) pick.consider(*this, second, 1);
    }
    steps_ += 4 * model_.paths(demand).size();
    return pick.item;
  }

  /// Adds a demand's weight to what is at stake on the edges of its paths.
  void spread(Item demand, std::int64_t weight) {
    const std::int32_t lack = states_[demand].lack;
    if (kept_[demand] != 0 || lack < 0) return;
    steps_ += 4 + model_.paths(demand).size();
    for (const auto [first, second] : model_.paths(demand)) {
      if (lack == 0 && (kept_[first] & kept_[second]) == 0) continue;
      states_[first].at_stake += weight * kept_[second];
      states_[second].at_stake += weight * kept_[first];
    }
  }

  void flip(Item variable) {
    const std::int32_t sign = kept_[variable] != 0 ? -1 : 1;
    touched_.assign(1, variable);
    spread(variable, -states_[variable].weight);
    for (const auto [partner, demand] : model_.uses(variable)) {
      State& state = states_[demand];
      if (kept_[partner] == 0) {
        if (state.lack > 0 && kept_[demand] == 0) states_[partner].at_stake += sign * state.weight;
        continue;
      }
      if (kept_[demand] == 0 && std::max(state.lack, state.lack - sign) >= 0) {
        spread(demand, -state.weight);
        touched_.push_back(demand);
      }
      state.lack -= sign;
    }
    steps_ += 16 + 2 * model_.uses(variable).size();
    kept_[variable] ^= 1;
    for (const Item demand : touched_) {
      spread(demand, states_[demand].weight);
      unsatisfied_.set(demand, kept_[demand] == 0 && states_[demand].lack > 0);
    }
    states_[variable].flipped_at = ++flips_;
    changed_.set(variable, !changed_.contains(variable));
    droppable_.set(variable, sign > 0 && model_.cost(variable) > 0);
    growth_ += sign * model_.cost(variable);
  }

  const TwoHopModel& model_;
  double left_to_save_;
  FastRandom& random_;
  TwoHopModel::Choice kept_;
  std::vector<State> states_;
  ItemSet unsatisfied_;
  ItemSet droppable_;
  /// Since the best choice: the variables that differ, and the cost added.
  ItemSet changed_;
  double growth_ = 0;
  std::vector<Item> touched_;
  std::uint64_t flips_ = flips_at_rest;
  std::uint64_t steps_ = 0;
};

}  // namespace

TwoHopModel::Choice search_by_weighting(const TwoHopModel& model, TwoHopModel::Choice valid,
                                        double budget, double most_saving, FastRandom& random) {
  if (most_saving <= 0 || ProgressSpan::must_end()) return valid;
  WeightingSearch search(model, std::move(valid), most_saving, random);
  const std::size_t variables = model.variable_count();
  const std::size_t windows = variables / window_variables + 1;
  for (std::size_t window = 0; window < windows; ++window) {
    const ProgressSpan span(static_cast<double>(window) / static_cast<double>(windows),
                            static_cast<double>(window + 1) / static_cast<double>(windows));
    search.search(static_cast<TwoHopModel::Item>(variables * window / windows),
                  static_cast<TwoHopModel::Item>(variables * (window + 1) / windows),
                  budget / static_cast<double>(windows));
  }
  return search.take();
}

}  // namespace lockstep::detail
