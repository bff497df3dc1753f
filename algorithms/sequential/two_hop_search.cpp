#include "lockstep/algorithms/sequential/two_hop_search.hpp"

#include <algorithm>

#include "lockstep/algorithms/sequential/annealing.hpp"
#include "lockstep/algorithms/sequential/edge_order.hpp"
#include "lockstep/algorithms/sequential/two_hop_incumbent.hpp"
#include "lockstep/algorithms/sequential/two_hop_state.hpp"

namespace lockstep::detail {
namespace {

using Item = TwoHopModel::Item;
using Choice = TwoHopModel::Choice;

constexpr double steps_a_path = 10000;
constexpr double steps_a_visit = 4;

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
    if (choice[variable] != 0 && model.cost(variable) > 0) costs.push_back(model.cost(variable));
  }
  if (costs.empty()) return {1, 1};
  std::sort(costs.begin(), costs.end());
  const double high = costs[costs.size() * 9 / 10];
  return {std::max(costs[costs.size() / 10], high / 1000), high};
}

void anneal(const TwoHopModel& model, TwoHopIncumbent& incumbent, Thermostat thermostat,
            double steps, FastRandom& random) {
  TwoHopState state(model, incumbent.choice());
  double visits = 0;
  for (std::uint64_t sweep = 1;; ++sweep) {
    const double progress = (static_cast<double>(state.steps()) + steps_a_visit * visits) / steps;
    if (progress >= 1) break;
    thermostat.set_progress(progress);
    for (Item variable = 0; variable < model.variable_count(); ++variable) {
      if (state.tolerates_flip(variable, thermostat.tolerance(random))) state.flip(variable);
    }
    visits += model.variable_count();
    if (sweep % static_cast<unsigned>(32) == 0) incumbent.absorb(state.completed());
  }
  incumbent.absorb(state.completed());
}

}  // namespace

EdgeSet search_two_hop(const Scope& scope, const EdgeSet& kept, double effort, FastRandom& random) {
  const TwoHopModel model(scope, kept);
  const std::vector<Item> order = pruning_order(scope.graph, model);
  TwoHopIncumbent incumbent(model, pruned(model, model.choice_of(kept), order));
  const double steps = effort * steps_a_path * static_cast<double>(model.path_count());
  if (steps > 0) {
    const auto [low, high] = cost_range(model, incumbent.choice());
    const int rounds = static_cast<int>(2);
    for (int round = 0; round < rounds; ++round) {
      anneal(model, incumbent, {0.5 * high, 0.12 * low}, steps / rounds, random);
    }
  }
  return model.edges_of(pruned(model, incumbent.choice(), order));
}

}  // namespace lockstep::detail
