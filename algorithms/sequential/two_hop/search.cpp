#include "lockstep/algorithms/sequential/two_hop/search.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "lockstep/algorithms/sequential/order/annealing.hpp"
#include "lockstep/algorithms/sequential/order/edge_order.hpp"
#include "lockstep/algorithms/sequential/two_hop/incumbent.hpp"
#include "lockstep/algorithms/sequential/two_hop/stars.hpp"
#include "lockstep/algorithms/sequential/two_hop/state.hpp"
#include "lockstep/algorithms/sequential/two_hop/weighting.hpp"
#include "lockstep/support/interruption.hpp"
#include "lockstep/support/job_progress.hpp"
#include "lockstep/support/parallel_for.hpp"

namespace lockstep::detail {
namespace {

using Item = TwoHopModel::Item;
using Choice = TwoHopModel::Choice;

/// At effort 1, in model sizes.
constexpr double budget_in_sizes = 3600;

constexpr std::uint64_t steps_a_visit = 4;

// With a guide: how far above the LP a pruned start must be for several searches, the model size
// that they may add up to, and the shares of the budget for annealing and for weighting.
constexpr double wide_gap = 1.15;
constexpr double ample_size = 5e5;
constexpr double most_searches = 2;
constexpr double annealing_share = 0.36;
constexpr double weighting_share = 0.14;
constexpr double wide_weighting_share = 0.7;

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

// Each of these is made only if the one before has saved this share of the cost.
constexpr std::array<CoolingRound, 2> further_rounds{{{0.2, 0.11, 0.6}, {0.2, 0.11, 1.2}}};
constexpr double least_saving_of_cooling = 4e-3;

struct Manner {
  /// The steps between two offers to the incumbent, in model sizes.
  double offer_interval;
  /// Of the steps.
  double star_share;
  std::span<const CoolingRound> further;
};

// A replay of integrality-gap makes an unguided search again, so its result must not change.
constexpr Manner unguided{16, 0.25, {}};
constexpr Manner guided{5, 0.1, further_rounds};

/// Buys what `kept` leaves unsatisfied, then drops what it can, taking `order` from its end.
Choice pruned(const TwoHopModel& model, const EdgeSet& kept, const std::vector<EdgeIndex>& order) {
  TwoHopState state(model, TwoHopState(model, model.choice_of(kept)).completed());
  for (std::size_t left = order.size(); left > 0; --left) {
    const Item item = model.item(order[left - 1]);
    if (item != model.always() && state.redundant(item)) state.flip(item);
  }
  return state.completed();
}

/// From the largest value down, each raised by up to a half so that starts differ.
std::vector<EdgeIndex> guided_order(const Graph& graph, std::span<const double> guide,
                                    FastRandom& random) {
  std::vector<double> values(guide.begin(), guide.end());
  for (double& value : values) value *= 1 + random.uniform() / 2;
  std::vector<EdgeIndex> order = hubs_first_order(graph);
  std::ranges::stable_sort(order, std::greater(), [&](EdgeIndex edge) { return values[edge]; });
  return order;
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
            const Choice& start, Thermostat thermostat, double budget, const Manner& manner,
            FastRandom& random) {
  TwoHopState state(model, start);
  const auto steps = [&] { return static_cast<double>(state.steps()); };
  double star_steps = 0;
  double last_absorbed = 0;
  for (double share = 0; share < 1 && ProgressSpan::report("annealing", share);
       share = ProgressSpan::paced(steps() / budget)) {
    thermostat.set_progress(share);
    for (Item variable = 0; variable < model.variable_count(); ++variable) {
      if (state.tolerates_flip(variable, thermostat.tolerance(random))) state.flip(variable);
    }
    state.charge(steps_a_visit * model.variable_count());
    while (star_steps < manner.star_share * steps()) {
      const double before = steps();
      stars.try_next(state, thermostat.tolerance(random), random);
      star_steps += steps() - before;
    }
    if (steps() - last_absorbed < manner.offer_interval * size_of(model)) continue;
    incumbent.absorb(state.completed());
    last_absorbed = steps();
  }
  if (steps() > last_absorbed) incumbent.absorb(state.completed());
}

double excess_of(const Graph& graph, const TwoHopModel& model, const Choice& choice,
                 const SearchAid& aid) {
  return total_weight(graph, model.edges_of(choice)) - aid.bound;
}

/// Every other fresh start follows the guide, if there is one.
Choice annealed(const Graph& graph, const TwoHopModel& model, const Choice& start,
                const SearchAid& aid, double effort, const Manner& manner, FastRandom& random) {
  TwoHopIncumbent incumbent(model, start);
  const double budget = effort * budget_in_sizes * size_of(model);
  const CostRange costs = cost_range(model, incumbent.choice());
  StarMoves stars(graph, model);
  double done = 0;
  const auto goes_on = [&] {
    return excess_of(graph, model, incumbent.choice(), aid) > 0 && !ProgressSpan::must_end();
  };
  const auto run = [&](const CoolingRound& round, const Choice& from) {
    const ProgressSpan span(std::min(done, 1.0), std::min(done + round.share, 1.0));
    done += round.share;
    ProgressSpan::report("annealing", 0, edge_count(model.edges_of(incumbent.choice())));
    const Thermostat thermostat(round.hot * costs.high, round.cold * costs.low);
    anneal(model, stars, incumbent, from, thermostat, round.share * budget, manner, random);
  };
  // A fresh start costs the same at any effort, so a small effort affords fewer.
  const auto fresh_rounds = static_cast<int>(most_fresh_rounds * std::min(1.0, 2 * effort));
  const EdgeSet everything(graph.edge_count(), true);
  for (int round = 0; round < fresh_rounds && goes_on(); ++round) {
    const bool is_guided = !aid.guide.empty() && round % 2 == 1;
    run(fresh_round, pruned(model, everything,
                            is_guided ? guided_order(graph, aid.guide, random)
                                      : jittered_hubs_order(graph, random)));
  }
  const auto cost = [&] { return total_weight(graph, model.edges_of(incumbent.choice())); };
  double before = cost();
  for (const CoolingRound& round : later_rounds) {
    before = cost();
    if (goes_on()) run(round, incumbent.choice());
  }
  for (const CoolingRound& round : manner.further) {
    if (!goes_on() || cost() > (1 - least_saving_of_cooling) * before) break;
    before = cost();
    run(round, incumbent.choice());
  }
  return incumbent.choice();
}

}  // namespace

EdgeSet search_two_hop(const Scope& scope, const EdgeSet& kept, double effort, FastRandom& random) {
  const TwoHopModel model(scope, kept);
  const std::vector<EdgeIndex> order = hubs_first_order(scope.graph);
  const Choice start = pruned(model, kept, order);
  if (effort == 0 || model.path_count() == 0) return model.edges_of(start);
  return model.edges_of(pruned(
      model, model.edges_of(annealed(scope.graph, model, start, {}, effort, unguided, random)),
      order));
}

EdgeSet search_two_hop_guided(const Scope& scope, const EdgeSet& kept, const SearchAid& aid,
                              double effort, FastRandom& random) {
  const Graph& graph = scope.graph;
  const TwoHopModel model(scope, kept);
  const std::vector<EdgeIndex> order = hubs_first_order(graph);
  const Choice start = pruned(model, kept, order);
  if (effort == 0 || model.path_count() == 0 || excess_of(graph, model, start, aid) <= 0)
    return model.edges_of(start);

  double of_lp = 0;
  for (EdgeIndex edge = 0; edge < graph.edge_count(); ++edge)
    of_lp += aid.guide[edge] * graph.edge(edge).weight;
  const bool is_far = total_weight(graph, model.edges_of(start)) > wide_gap * of_lp;
  const auto searches = static_cast<std::size_t>(
      is_far ? std::clamp(ample_size / size_of(model), 1.0, most_searches) : 1);
  const double share_weighted = searches > 1 ? wide_weighting_share : weighting_share;
  std::vector<FastRandom> randoms(1, random);
  while (randoms.size() < searches)
    randoms.emplace_back(RandomStream(random.bits(), "two-hop search"));
  std::vector<Choice> results(searches);
  parallel_for(searches, aid.threads, [&](std::size_t index) {
    FastRandom own = randoms[index];
    const SearchAid own_aid{index % 2 == 1 ? aid.guide : std::span<const double>(), 1, aid.bound};
    // Only this thread's searches are heard of, and they stand for those beside them.
    const double waves = std::ceil(static_cast<double>(searches) / aid.threads);
    const double wave = std::floor(static_cast<double>(index) / aid.threads);
    const double annealed_at =
        (wave + annealing_share / (annealing_share + share_weighted)) / waves;
    {
      const ProgressSpan span(wave / waves, annealed_at);
      results[index] =
          annealed(graph, model, start, own_aid, annealing_share * effort, guided, own);
    }
    const ProgressSpan span(annealed_at, (wave + 1) / waves);
    results[index] = search_by_weighting(model, results[index],
                                         share_weighted * effort * budget_in_sizes * size_of(model),
                                         excess_of(graph, model, results[index], aid), own);
  });
  TwoHopIncumbent incumbent(model, start);
  for (const Choice& result : results) incumbent.absorb(result);
  return model.edges_of(pruned(model, model.edges_of(incumbent.choice()), order));
}

}  // namespace lockstep::detail
