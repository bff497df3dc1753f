#include "lockstep/algorithms/spanners/problem/spanner_bound.hpp"

#include <fmt/format.h>

#include "lockstep/algorithms/sequential/plan/plan_bound.hpp"
#include "lockstep/algorithms/spanners/problem/bound_job.hpp"
#include "lockstep/algorithms/spanners/problem/link_terms.hpp"
#include "lockstep/algorithms/spanners/problem/plan_terms.hpp"
#include "lockstep/algorithms/spanners/problem/request.hpp"
#include "lockstep/experiments/algorithm/experiment.hpp"
#include "lockstep/experiments/record/summary.hpp"
#include "lockstep/experiments/report/shown.hpp"
#include "lockstep/sim/jobs/job_runner.hpp"
#include "lockstep/sim/shard/collect.hpp"
#include "lockstep/sim/shard/spanning_forest.hpp"
#include "lockstep/support/encoding.hpp"
#include "lockstep/support/exact_sum.hpp"
#include "lockstep/support/interruption.hpp"

namespace lockstep {

bool spanners::Optimality::is_optimal() const {
  return std::isfinite(objective) && lower_bound >= objective * (1 - 1e-9);
}

std::string spanners::Optimality::in_words() const {
  const std::string least = experiments::shown(experiments::figure(lower_bound));
  if (is_optimal()) return "optimal: it meets the proved lower bound of " + least;
  if (lower_bound == 0) return "no lower bound above 0 was found";
  // Rounded up, so that "at most" is true.
  return fmt::format("at most {:.1f}% above the optimum: the proved lower bound is {}",
                     std::ceil(1000 * (objective / lower_bound - 1)) / 10, least);
}

namespace detail {
namespace {

/// A larger graph is not gathered, so that no rank needs more than a fixed amount of memory for
/// this.
constexpr std::uint64_t most_gathered_edges = 4'000'000;

/// Nor is the bound of a larger one proved beside the search, which would add up their memory.
constexpr std::uint64_t most_edges_bounded_early = 1'000'000;

/// It is infinite if no design keeps within the limits, and 0 if one that does not proves nothing.
Bytes bound_brief(ByteView input, unsigned /*threads*/) {
  ByteReader reader(input);
  const Brief brief = Brief::read(reader);
  const auto effort = reader.plain<double>();
  EdgeSet design;
  decode_value(design, reader);
  Survey survey(brief);
  if (brief.excess(design) == 0 && brief.is_affordable(brief.network.objective(design)))
    return ByteWriter().plain(bound_plan(survey, prices_of(brief), design, effort).bound).take();
  if (brief.terms.budget) survey.stretch = Brief::loosest_stretch;
  return ByteWriter().plain(is_proved_impossible(survey, design, effort) ? HUGE_VAL : 0.0).take();
}

const JobKind plan_bound_job("plan-bound", bound_brief);

/// Collective, with the result on the root.
Bytes input_for_edges(const Shard& graph, const Shard& prices, const Shard& spanner,
                      const Settings& settings) {
  const Graph whole = gather_graph(graph);
  const Graph priced = gather_graph(prices);
  return bound_input(
      whole, [&](EdgeIndex edge) { return priced.edge(edge).weight; },
      edges_also_in(whole, gather_graph(spanner)), request_from(settings), settings.real("effort"));
}

Bytes input_for_links(const Network& network, const EdgeSet& chosen, const Settings& settings) {
  return bound_input(
      network.graph, [&](EdgeIndex link) { return network.price(link); }, chosen, network.request,
      settings.real("effort"));
}

Deadline deadline_of_bound(const Settings& settings, const Stopwatch& clock) {
  // The rest is for the bound's last steps, and for the files.
  constexpr double share = 0.95;
  if (!settings.has("time_limit")) return {};
  return Deadline(share * settings.real("time_limit") - clock.seconds());
}

double gathered_bound(const Communicator& ranks, Bytes input, const Settings& settings,
                      const BoundAids& aids, const JobKind& job = bound_job) {
  JobStore own_store;
  Progress silence;
  JobRunner runner(
      ranks, ranks.threads(settings.count("threads")),
      aids.job_store != nullptr ? *aids.job_store : own_store,
      aids.progress != nullptr ? *aids.progress : silence, [] { return "lower bound"; },
      [&] { return deadline_of_bound(settings, aids.clock); });
  std::function<Bytes(ByteView)> under_way;
  if (aids.early != nullptr) under_way = std::bind_front(&EarlyBound::finish, aids.early);
  const Bytes result = runner.run_for_root(job, std::move(input), std::move(under_way));
  return ByteReader(ranks.broadcast(result)).plain<double>();
}

double bound_of_plan(const LoadedGraph& graph, const Links& links, const Settings& settings,
                     const BoundAids& aids) {
  ByteWriter input;
  graph.shard.ranks().on_root([&] {
    brief_of(graph, settings, links).write(input);
    encode_value(links.chosen, input.plain(settings.real("effort")));
  });
  return gathered_bound(graph.shard.ranks(), input.take(), settings, aids, plan_bound_job);
}

BoundAids aids_of(const experiments::Result& result, Progress* progress) {
  return {progress, result.job_store, dynamic_cast<EarlyBound*>(result.head_start), result.clock};
}

/// Collective: a spanning forest, or each vertex's cheapest edges, one more than there are faults.
double scattered_bound(const Shard& prices, std::uint32_t faults) {
  ExactSum at_vertices;
  std::vector<double> own;
  for (const LocalIndex vertex : prices.vertices()) {
    own.clear();
    for (const Port port : IndexRange<Port>(prices.degree(vertex))) {
      if (prices.has(vertex, port, Arc::out)) own.push_back(prices.weight(vertex, port));
    }
    std::ranges::sort(own);
    own.resize(std::min(own.size(), std::size_t{faults} + 1));
    for (const double price : own) at_vertices.add(price);
  }
  prices.ranks().sum(at_vertices.digits());
  return std::max(spanning_forest_weight(prices),
                  at_vertices.value() / (prices.shape().directed ? 1 : 2));
}

}  // namespace

bool begin_bound_early(Experiment& experiment) {
  const Settings& settings = experiment.settings();
  const Communicator& ranks = experiment.ranks();
  const Shard& graph = experiment.loaded().shard;
  const std::optional<Links>& links = experiment.links();
  const unsigned threads = ranks.threads(settings.count("threads"));
  const bool is_unfit = (ranks.is_root() && threads < 2) || experiment.has_faults() ||
                        is_plan(settings) || (links && links->has_unlisted_pairs) ||
                        (links ? links->count : graph.edge_count()) > most_edges_bounded_early;
  if (ranks.max(is_unfit) != 0) return false;
  return experiment.give_checker_a_head_start([&](const EdgeTerms& terms, const RunHooks& hooks) {
    const Bytes input =
        links ? input_for_links(network_of(*links, request_from(settings)),
                                EdgeSet(links->graph.edge_count(), true), settings)
              : input_for_edges(graph, terms.prices(request_from(settings).minimises_cost()), graph,
                                settings);
    return ranks.is_root()
               ? EarlyBound::begin(input, threads, deadline_of_bound(settings, hooks.clock))
               : nullptr;
  });
}

spanners::Optimality optimality_of(const LoadedGraph& graph, const EdgeTerms& terms,
                                   const Shard& spanner, const Settings& settings,
                                   const BoundAids& aids) {
  const SpannerRequest request = request_from(settings);
  const std::uint64_t added =
      spanner.edge_count() - (terms.existing() ? terms.existing()->edge_count() : 0);
  const double objective =
      request.minimises_cost() ? terms.cost_of(spanner) : static_cast<double>(added);
  const Shard prices = terms.prices(request.minimises_cost());
  const double bound =
      graph.shard.edge_count() > most_gathered_edges
          ? scattered_bound(prices, request.faults)
          : gathered_bound(spanner.ranks(), input_for_edges(graph.shard, prices, spanner, settings),
                           settings, aids);
  return {objective, bound};
}

std::optional<spanners::Optimality> optimality_of(const LoadedGraph& graph,
                                                  const experiments::Links& links,
                                                  const Settings& settings, const BoundAids& aids) {
  const Communicator& ranks = graph.shard.ranks();
  // Under a budget, it is the stretch that is made small.
  if (ranks.max(links.has_unlisted_pairs || links.count > most_gathered_edges) != 0 ||
      settings.has("budget"))
    return std::nullopt;
  const Network network = network_of(links, request_from(settings));
  const Bytes objective =
      ranks.broadcast(ByteWriter().plain(network.objective(links.chosen)).take());
  return spanners::Optimality{
      ByteReader(objective).plain<double>(),
      is_plan(settings) ? bound_of_plan(graph, links, settings, aids)
                        : gathered_bound(ranks, input_for_links(network, links.chosen, settings),
                                         settings, aids)};
}

bool is_proved_impossible(const LoadedGraph& graph, const experiments::Result& result,
                          Progress* progress) {
  if (graph.shard.ranks().max(stop_requested()) != 0) return false;
  try {
    return bound_of_plan(graph, result.links.value(), result.settings, aids_of(result, progress)) ==
           HUGE_VAL;
  } catch (const UnrecordedJob&) {
    return false;
  }
}

std::optional<spanners::Optimality> optimality_of(const LoadedGraph& graph,
                                                  const experiments::Result& result,
                                                  Progress* progress) {
  if (graph.shard.ranks().max(stop_requested()) != 0) return std::nullopt;
  const BoundAids aids = aids_of(result, progress);
  const EdgeTerms& terms = result.terms.value();
  try {
    if (result.links) return optimality_of(graph, *result.links, result.settings, aids);
    spanners::Optimality found =
        optimality_of(graph, terms, result.subgraph.value(), result.settings, aids);
    // The run's own LPs are all there is on so large a graph. They know no costs but the weights.
    if (const auto& lp = result.findings.lp; lp && graph.shard.edge_count() > most_gathered_edges &&
                                             !terms.existing() && !terms.has_costs() &&
                                             request_from(result.settings).minimises_cost()) {
      found.lower_bound = std::max(found.lower_bound, std::min(lp->lower_bound, found.objective));
    }
    return found;
  } catch (const UnrecordedJob&) {
    // A replay that gave another spanner; its tables will show where.
    return std::nullopt;
  }
}

}  // namespace detail
}  // namespace lockstep
