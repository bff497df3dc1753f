#include "lockstep/algorithms/sequential/two_hop_search.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "lockstep/algorithms/sequential/annealing.hpp"
#include "lockstep/algorithms/sequential/edge_order.hpp"
#include "lockstep/algorithms/sequential/two_hop_incumbent.hpp"
#include "lockstep/algorithms/sequential/two_hop_stars.hpp"
#include "lockstep/algorithms/sequential/two_hop_state.hpp"

namespace lockstep::detail {
namespace {

using Item = TwoHopModel::Item;
using Choice = TwoHopModel::Choice;

// The budget at effort 1, and the steps between two offers to the incumbent, in model sizes.
constexpr double budget_in_sizes = 5000;
constexpr double offer_interval_in_sizes = 16;

constexpr std::uint64_t steps_a_visit = 4;
constexpr double star_share = 0.25;

/// One cooling: its temperatures, in typical edge costs, and its share of the steps.
struct Round {
  double hot;
  double cold;
  double share;
};

// The first round is hot enough to melt small stars; the last only rearranges single edges.
constexpr std::array<Round, 3> rounds{{{0.35, 0.14, 0.2}, {0.25, 0.12, 0.3}, {0.2, 0.11, 0.5}}};

/// The variables from the last to be bought by a greedy algorithm to the first.
std::vector<Item> pruning_order(const Graph& graph, const TwoHopModel& model) {
  std::vector<Item> items(graph.edge_count(), model.always());
  for (Item variable = 0; variable < model.variable_count(); ++variable) {
    items[model.edge(variable)] = variable;
  }
  std::vector<Item> order;
  for (const EdgeIndex edge : hubs_first_order(graph)) {
    if (items[edge] != model.always()) order.push_back(items[edge]);
  }
  std::reverse(order.begin(), order.end());
  return order;
}

Choice pruned(const TwoHopModel& model, const Choice& choice, const std::vector<Item>& order) {
  TwoHopState state(model, TwoHopState(model, choice).completed());
  for (const Item variable : order) {
    if (state.redundant(variable)) state.flip(variable);
  }
  return state.completed();
}

/// A low and a high cost among the chosen edges; both positive.
std::pair<double, double> cost_range(const TwoHopModel& model, const Choice& choice) {
  std::vector<double> costs;
  for (Item variable = 0; variable < model.variable_count(); ++variable) {
    if (choice[variable] != 0 && std::isnormal(model.cost(variable)))
      costs.push_back(model.cost(variable));
  }
  if (costs.empty()) return {1, 1};
  std::sort(costs.begin(), costs.end());
  const double high = costs[costs.size() * 9 / 10];
  return {std::max(costs[costs.size() / 10], high / 1000), high};
}

/// About the steps of one look at the whole model, capped so that time stays linear in the edges.
double size_of(const TwoHopModel& model) {
  const double variables = model.variable_count();
  return 6 * variables + std::min(static_cast<double>(model.path_count()), 48 * variables);
}

void anneal(const TwoHopModel& model, StarMoves& stars, TwoHopIncumbent& incumbent,
            Thermostat thermostat, double budget, FastRandom& random) {
  TwoHopState state(model, incumbent.choice());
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
  const std::vector<Item> order = pruning_order(scope.graph, model);
  const Choice start = pruned(model, model.choice_of(kept), order);
  if (effort == 0 || model.path_count() == 0) return model.edges_of(start);

  const double budget = effort * budget_in_sizes * size_of(model);
  const auto [low, high] = cost_range(model, start);
  TwoHopIncumbent incumbent(model, start);
  StarMoves stars(scope.graph, model);
  for (const auto [hot, cold, share] : rounds) {
    anneal(model, stars, incumbent, {hot * high, cold * low}, share * budget, random);
  }
  return model.edges_of(pruned(model, incumbent.choice(), order));
}

}  // namespace lockstep::detail
