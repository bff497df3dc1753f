#include "lockstep/algorithms/sequential/two_hop/search.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "lockstep/algorithms/sequential/order/annealing.hpp"
#include "lockstep/algorithms/sequential/order/edge_order.hpp"
#include "lockstep/algorithms/sequential/two_hop/incumbent.hpp"
#include "lockstep/algorithms/sequential/two_hop/stars.hpp"
#include "lockstep/algorithms/sequential/two_hop/state.hpp"

namespace lockstep::detail {
namespace {

using Item = TwoHopModel::Item;
using Choice = TwoHopModel::Choice;

// The budget at effort 1, and the steps between two offers to the incumbent, in model sizes.
constexpr double budget_in_sizes = 3600;
constexpr double offer_interval_in_sizes = 16;

constexpr std::uint64_t steps_a_visit = 4;
constexpr double star_share = 0.25;

/// One cooling: its temperatures, in typical edge costs, and its share of the steps.
struct CoolingRound {
  double hot;
  double cold;
  double share;
};

// Large stars freeze early and for good, so short rounds first try other hubs, from fresh starts.
constexpr CoolingRound fresh_round{0.25, 0.12, 0.04};
constexpr double most_fresh_rounds = 8;

// These start from the incumbent. The first melts small stars; the last only moves single edges.
constexpr std::array<CoolingRound, 3> later_rounds{
    {{0.35, 0.14, 0.14}, {0.25, 0.12, 0.2}, {0.2, 0.11, 0.34}}};

/// Buys what `kept` leaves unsatisfied, then drops what it can, taking `order` from its end.
Choice pruned(const TwoHopModel& model, const EdgeSet& kept, const std::vector<EdgeIndex>& order) {
  TwoHopState state(model, TwoHopState(model, model.choice_of(kept)).completed());
  for (std::size_t left = order.size(); left > 0; --left) {
    const Item item = model.item(order[left - 1]);
    if (item != model.always() && state.redundant(item)) state.flip(item);
  }
  return state.completed();
}

struct CostRange {
  double low = 1;
  double high = 1;
};

/// A low and a high cost among the chosen edges; both positive.
CostRange cost_range(const TwoHopModel& model, const Choice& choice) {
  std::vector<double> costs;
  for (Item variable = 0; variable < model.variable_count(); ++variable) {
    if (choice[variable] != 0 && std::isnormal(model.cost(variable)))
      costs.push_back(model.cost(variable));
  }
  if (costs.empty()) return {};
  std::sort(costs.begin(), costs.end());
  const double high = costs[costs.size() * 9 / 10];
  return {std::max(costs[costs.size() / 10], high / 1000), high};
}

/// About the steps of one look at the whole model, capped so that time stays linear in the edges.
double size_of(const TwoHopModel& model) {
  const double variables = model.variable_count();
  return 3 * variables + std::min(static_cast<double>(model.path_count()), 48 * variables);
}

void anneal(const TwoHopModel& model, StarMoves& stars, TwoHopIncumbent& incumbent,
            const Choice& start, Thermostat thermostat, double budget, FastRandom& random) {
  TwoHopState state(model, start);
  const auto steps = [&] { return static_cast<double>(state.steps()); };
  double star_steps = 0;
  double last_absorbed = 0;
  while (steps() < budget) {
    thermostat.set_progress(steps() / budget);
    for (Item variable = 0; variable < model.variable_count(); ++variable) {
      if (state.tolerates_flip(variable, thermostat.tolerance(random))) state.flip(variable);
    }
    state.charge(steps_a_visit * model.variable_count());
    while (star_steps < star_share * steps()) {
      const double before = steps();
      stars.try_next(state, thermostat.tolerance(random), random);
      star_steps += steps() - before;
    }
    if (steps() - last_absorbed < offer_interval_in_sizes * size_of(model) && steps() < budget)
      continue;
    incumbent.absorb(state.completed());
    last_absorbed = steps();
  }
}

}  // namespace

EdgeSet search_two_hop(const Scope& scope, const EdgeSet& kept, double effort, FastRandom& random) {
  const TwoHopModel model(scope, kept);
  const std::vector<EdgeIndex> order = hubs_first_order(scope.graph);
  TwoHopIncumbent incumbent(model, pruned(model, kept, order));
  if (effort == 0 || model.path_count() == 0) return model.edges_of(incumbent.choice());

  const double budget = effort * budget_in_sizes * size_of(model);
  const CostRange costs = cost_range(model, incumbent.choice());
  StarMoves stars(scope.graph, model);
  const auto run = [&](const CoolingRound& round, const Choice& start) {
    const Thermostat thermostat(round.hot * costs.high, round.cold * costs.low);
    anneal(model, stars, incumbent, start, thermostat, round.share * budget, random);
  };
  // A fresh start costs the same at any effort, so a small effort affords fewer.
  const auto fresh_rounds = static_cast<int>(most_fresh_rounds * std::min(1.0, 2 * effort));
  const EdgeSet everything(kept.size(), true);
  for (int round = 0; round < fresh_rounds; ++round) {
    run(fresh_round, pruned(model, everything, jittered_hubs_order(scope.graph, random)));
  }
  for (const CoolingRound& round : later_rounds) run(round, incumbent.choice());
  return model.edges_of(pruned(model, model.edges_of(incumbent.choice()), order));
}

}  // namespace lockstep::detail
