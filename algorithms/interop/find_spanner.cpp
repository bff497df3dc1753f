#include "lockstep/algorithms/interop/find_spanner.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>

#include "lockstep/algorithms/experiment/goal_settings.hpp"
#include "lockstep/algorithms/problems/spanner.hpp"
#include "lockstep/algorithms/registry/outcome.hpp"
#include "lockstep/experiments/trial/fault_plan.hpp"
#include "lockstep/sim/shard/collect.hpp"

namespace lockstep {
namespace {

void check_weights(std::span<const WeightedEdge> edges) {
  for (const WeightedEdge& edge : edges) {
    if (std::isfinite(edge.weight) && edge.weight >= 0) continue;
    throw InputError(fmt::format("edge ({}, {}) has weight {}, which is not a cost or a length",
                                 edge.source, edge.target, edge.weight));
  }
}

Settings settings_of(const SpannerRequest& request, const SpannerOptions& options,
                     const Registry& registry) {
  if (!registry.find(options.algorithm).builds_spanner()) {
    throw InputError(fmt::format("{} builds no spanner", options.algorithm));
  }
  Settings settings = registry.settings_for(options.algorithm);
  settings.set("seed", options.seed);
  // Only the edges are returned.
  if (detail::has_goal_setting(settings, "lower_bound")) settings.set("lower_bound", false);
  for (const auto& [name, value] : options.settings) {
    if (!settings.knows(name)) {
      throw InputError(fmt::format("{} has no setting '{}'", options.algorithm, name));
    }
    settings.set(name, value);
  }
  if (experiments::detail::asks_for_faults(settings))
    throw InputError(
        "crashes and loss are for a run; a spanner's failures are the request's faults");
  // Last, so that no setting changes what is run or what the result is checked against.
  settings.set("algorithm", options.algorithm);
  settings.set("stretch", request.stretch);
  settings.set("faults", std::int64_t{request.faults});
  settings.set("fault_kind", request.fault_kind == FaultKind::edge ? "edge" : "vertex");
  if (request.weights_are != SpannerRequest::Weights::by_stretch) {
    settings.set("weights_are", request.weights_are_costs() ? "costs" : "lengths");
  }
  if (request.minimise != SpannerRequest::Objective::by_weights) {
    settings.set("minimise", request.minimises_cost() ? "cost" : "edges");
  }
  if (!options.costs.empty()) settings.set("cost_key", "cost");
  return settings;
}

void check_terms(const SpannerOptions& options, std::size_t edges) {
  for (const std::size_t given : {options.costs.size(), options.keep.size()}) {
    if (given == 0 || given == edges) continue;
    throw InputError(
        fmt::format("costs and keep need an entry for each of {} edges, not {}", edges, given));
  }
  for (const double cost : options.costs) {
    if (!std::isfinite(cost) || cost < 0) throw InputError(fmt::format("{} is not a cost", cost));
  }
}

/// As if the graph, its costs and the edges to keep had been read from files.
LoadedGraph as_loaded(const Graph& graph, const SpannerOptions& options) {
  LoadedGraph loaded{Shard({}, graph), VertexNames::numbered(graph.vertex_count())};
  if (!options.costs.empty()) loaded.attributes.edges.emplace_back("cost", AttributeType::real);
  for (EdgeIndex index = 0; index < graph.edge_count(); ++index) {
    const Edge ends{graph.edge(index).source, graph.edge(index).target};
    if (!options.keep.empty() && options.keep[index]) loaded.edge_sets["keep"].push_back(ends);
    if (options.costs.empty()) continue;
    loaded.attributes.edge_ends.push_back(ends);
    loaded.attributes.edges.front().append(index, fmt::format("{}", options.costs[index]));
  }
  return loaded;
}

void require_valid(const Verdict& verdict, const std::string& algorithm) {
  if (verdict.valid()) return;
  if (verdict.witness) {
    throw UnverifiedSpanner(fmt::format("the result of {} stretches edge ({}, {}) too far",
                                        algorithm, verdict.witness->edge.source,
                                        verdict.witness->edge.target));
  }
  throw UnverifiedSpanner(
      fmt::format("the check gave up on {} edges; raise verify_budget", verdict.unchecked_edges));
}

/// The graph must have an edge between these ends.
EdgeIndex index_between(const Graph& graph, VertexId source, VertexId target) {
  if (!graph.directed() && source > target) std::swap(source, target);
  const auto ends = [](const WeightedEdge& edge) { return Edge{edge.source, edge.target}; };
  const auto edges = graph.edges();
  return static_cast<EdgeIndex>(std::ranges::lower_bound(edges, Edge{source, target}, {}, ends) -
                                edges.begin());
}

EdgeSet watched_spanner(const Graph& graph, const SpannerRequest& request,
                        const SpannerOptions& options, detail::SpannerWatch& watch) {
  check_weights(graph.edges());
  check_terms(options, graph.edge_count());
  const Registry registry = builtin_algorithms();
  const LoadedGraph loaded = as_loaded(graph, options);
  const Outcome outcome = perform_run(loaded, settings_of(request, options, registry), registry,
                                      {.progress = watch.progress});
  require_valid(outcome.spanner.value().verdict, options.algorithm);

  if (const auto& optimality =
          std::any_cast<const detail::SpannerCheck&>(outcome.check.value().details).optimality) {
    watch.lower_bound = optimality->lower_bound;
  }
  const Graph spanner = gather_graph(outcome.spanner->edges);
  EdgeSet kept(graph.edge_count());
  for (const WeightedEdge& edge : spanner.edges()) {
    kept[index_between(graph, edge.source, edge.target)] = true;
  }
  return kept;
}

}  // namespace

EdgeSet find_spanner(const Graph& graph, const SpannerRequest& request,
                     const SpannerOptions& options) {
  detail::SpannerWatch unwatched;
  return watched_spanner(graph, request, options, unwatched);
}

std::vector<std::size_t> detail::find_multigraph_spanner(const GraphShape& shape,
                                                         std::span<const WeightedEdge> edges,
                                                         const SpannerRequest& request,
                                                         const SpannerOptions& options,
                                                         SpannerWatch* watch) {
  // Before the repeats are dropped: a NaN has no place in their order.
  check_weights(edges);
  check_terms(options, edges.size());
  const Graph simple(shape, {edges.begin(), edges.end()});

  const auto exists = [&](std::size_t at) { return !options.keep.empty() && options.keep[at]; };
  std::vector<std::size_t> lightest_first(edges.size());
  std::iota(lightest_first.begin(), lightest_first.end(), std::size_t{0});
  std::erase_if(lightest_first,
                [&](std::size_t at) { return edges[at].source == edges[at].target; });
  std::ranges::stable_sort(lightest_first, {}, [&](std::size_t at) {
    return std::tuple(edges[at].weight, !exists(at), options.costs.empty() ? 0 : options.costs[at]);
  });
  // The first of parallel edges stands for them all, so it is written last.
  SpannerOptions of_simple = options;
  if (!options.costs.empty()) of_simple.costs.resize(simple.edge_count());
  if (!options.keep.empty()) of_simple.keep.resize(simple.edge_count());
  std::for_each(lightest_first.rbegin(), lightest_first.rend(), [&](std::size_t at) {
    const EdgeIndex index = index_between(simple, edges[at].source, edges[at].target);
    if (!options.costs.empty()) of_simple.costs[index] = options.costs[at];
    if (!options.keep.empty()) of_simple.keep[index] = exists(at);
  });
  SpannerWatch unwatched;
  if (watch == nullptr) watch = &unwatched;
  const EdgeSet kept = watched_spanner(simple, request, of_simple, *watch);
  // A parallel edge may then serve better than the one that stood for it.
  const bool has_other_terms =
      request.fault_kind == FaultKind::edge || !options.costs.empty() || !options.keep.empty();
  if (has_other_terms && lightest_first.size() != simple.edge_count()) watch->lower_bound.reset();

  // Parallel edges fail one by one, so a kept edge needs a spare for each failure.
  const std::uint64_t spares = request.fault_kind == FaultKind::edge ? request.faults : 0;
  std::vector<std::uint64_t> copies(simple.edge_count());
  std::vector<std::size_t> positions;
  for (const std::size_t position : lightest_first) {
    const WeightedEdge& edge = edges[position];
    const EdgeIndex index = index_between(simple, edge.source, edge.target);
    if ((kept[index] && copies[index]++ <= spares) || exists(position))
      positions.push_back(position);
  }
  std::ranges::sort(positions);
  return positions;
}

}  // namespace lockstep
