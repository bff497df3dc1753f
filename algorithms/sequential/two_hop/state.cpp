#include "lockstep/algorithms/sequential/two_hop/state.hpp"

#include <algorithm>

namespace lockstep::detail {
namespace {

// The cost of starting a scan, in paths looked at.
constexpr std::uint64_t scan_steps = 12;

}  // namespace

TwoHopState::TwoHopState(const TwoHopModel& model, const Choice& choice)
    : model_(model),
      kept_(choice),
      slack_(model.item_count()),
      gains_(model.item_count()),
      objections_(model.variable_count(), no_objections()) {
  for (Item demand = 0; demand < model.item_count(); ++demand) {
    std::int32_t slack = kept_[demand] * kept_slack - model.need(demand);
    for (const auto [first, second] : model.paths(demand)) slack += kept_[first] & kept_[second];
    shift_slack(demand, slack);
  }
}

TwoHopState::Objections TwoHopState::no_objections() const {
  Objections objections;
  objections.fill({model_.always(), model_.always()});
  return objections;
}

bool TwoHopState::tolerates_drop(Item variable, double tolerance) {
  const double room = tolerance + (slack_[variable] >= kept_slack ? model_.cost(variable) : 0);
  Objections& objections = objections_[variable];
  double loss = 0;
  for (const TwoHopModel::Use& use : objections)
    loss += critical(use) ? model_.cost(use.demand) : 0;
  steps_ += 2 * objections.size();
  if (loss >= room) return false;

  loss = 0;
  objections = no_objections();
  std::size_t found = 0;
  std::size_t seen = 0;
  for (const TwoHopModel::Use& use : model_.uses(variable)) {
    ++seen;
    if (!critical(use)) continue;
    objections[found++ % objections.size()] = use;
    loss += model_.cost(use.demand);
    if (loss >= room) break;
  }
  steps_ += scan_steps + seen;
  return loss < room;
}

void TwoHopState::flip(Item variable) {
  const std::int32_t sign = kept(variable) ? -1 : 1;
  kept_[variable] ^= 1;
  energy_ += sign * model_.cost(variable);
  const std::span<const TwoHopModel::Use> uses = model_.uses(variable);
  steps_ += scan_steps + uses.size();
  const std::uint8_t* const kept = kept_.data();
  std::int32_t* const slack = slack_.data();
  for (const auto [partner, demand] : uses) {
    const std::int32_t before = slack[demand];
    const std::int32_t after = before + sign * kept[partner];
    slack[demand] = after;
    if ((before | after) != -1) continue;  // Cheaply rules out most cases where neither is -1.
    const double cost = model_.cost(demand);
    if (before == -1) gains_[partner] += sign * cost;
    if ((before < 0) != (after < 0)) energy_ -= sign * cost;
    if ((before == -1) != (after == -1)) spread_gain(demand, after == -1 ? cost : -cost);
  }
  shift_slack(variable, sign * kept_slack);
}

bool TwoHopState::redundant(Item variable) const {
  const std::span<const TwoHopModel::Use> uses = model_.uses(variable);
  return kept(variable) && slack_[variable] >= kept_slack &&
         std::none_of(uses.begin(), uses.end(),
                      [&](const TwoHopModel::Use& use) { return critical(use); });
}

TwoHopState::Choice TwoHopState::completed() const {
  Choice choice = kept_;
  for (Item variable = 0; variable < model_.variable_count(); ++variable) {
    if (!satisfied(variable)) choice[variable] = 1;
  }
  return choice;
}

void TwoHopState::shift_slack(Item demand, std::int32_t change) {
  if (slack_[demand] == -1) spread_gain(demand, -model_.cost(demand));
  if (!satisfied(demand)) energy_ -= model_.cost(demand);
  slack_[demand] += change;
  if (!satisfied(demand)) energy_ += model_.cost(demand);
  if (slack_[demand] == -1) spread_gain(demand, model_.cost(demand));
}

void TwoHopState::spread_gain(Item demand, double gain) {
  const std::span<const TwoHopModel::Path> paths = model_.paths(demand);
  steps_ += scan_steps + 2 * paths.size();
  for (const auto [first, second] : paths) {
    gains_[first] += gain * kept_[second];
    gains_[second] += gain * kept_[first];
  }
}

}  // namespace lockstep::detail
