#include "lockstep/algorithms/sequential/two_hop/incumbent.hpp"

#include <numeric>
#include <utility>

namespace lockstep::detail {

TwoHopIncumbent::TwoHopIncumbent(const TwoHopModel& model, Choice valid)
    : model_(model), best_(std::move(valid)), parents_(model.variable_count()) {}

void TwoHopIncumbent::absorb(const Choice& valid) {
  std::iota(parents_.begin(), parents_.end(), Item{0});
  for (Item demand = 0; demand < model_.item_count(); ++demand) {
    if ((best_[demand] & valid[demand]) == 0) link_through(demand, valid);
  }
  std::vector<double> savings(model_.variable_count());
  for (Item variable = 0; variable < model_.variable_count(); ++variable) {
    if (best_[variable] == valid[variable]) continue;
    savings[group_of(variable)] += (best_[variable] - valid[variable]) * model_.cost(variable);
  }
  for (Item variable = 0; variable < model_.variable_count(); ++variable) {
    if (savings[group_of(variable)] >= 0) best_[variable] = valid[variable];
  }
}

// Unless the edges common to both choices satisfy the demand, all others that serve it go together.
void TwoHopIncumbent::link_through(Item demand, const Choice& other) {
  std::int32_t missing = model_.need(demand);
  for (const auto [first, second] : model_.paths(demand)) {
    missing -= best_[first] & best_[second] & other[first] & other[second];
    if (missing == 0) return;
  }
  Item group = model_.always();
  const auto link = [&](Item item) {
    if (best_[item] == other[item]) return;
    if (group == model_.always()) group = group_of(item);
    parents_[group_of(item)] = group;
  };
  link(demand);
  for (const auto [first, second] : model_.paths(demand)) {
    if (((best_[first] & best_[second]) | (other[first] & other[second])) == 0) continue;
    link(first);
    link(second);
  }
}

TwoHopIncumbent::Item TwoHopIncumbent::group_of(Item variable) {
  while (parents_[variable] != variable)
    variable = parents_[variable] = parents_[parents_[variable]];
  return variable;
}

}  // namespace lockstep::detail
