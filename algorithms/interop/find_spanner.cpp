#include "lockstep/algorithms/interop/find_spanner.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "lockstep/algorithms/registry/outcome.hpp"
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
  for (const auto& [name, value] : options.settings) {
    if (!settings.knows(name)) {
      throw InputError(fmt::format("{} has no setting '{}'", options.algorithm, name));
    }
    settings.set(name, value);
  }
  // Last, so that no setting changes what is run or what the result is checked against.
  settings.set("algorithm", options.algorithm);
  settings.set("stretch", request.stretch);
  settings.set("faults", std::int64_t{request.faults});
  settings.set("fault_kind", request.fault_kind == FaultKind::edge ? "edge" : "vertex");
  return settings;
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

}  // namespace

EdgeSet find_spanner(const Graph& graph, const SpannerRequest& request,
                     const SpannerOptions& options) {
  check_weights(graph.edges());
  const Registry registry = builtin_algorithms();
  const LoadedGraph loaded{Shard({}, graph), VertexNames::numbered(graph.vertex_count())};
  const Outcome outcome = perform_run(loaded, settings_of(request, options, registry), registry);
  require_valid(outcome.spanner.value().verdict, options.algorithm);

  const Graph spanner = gather_graph(outcome.spanner->edges);
  EdgeSet kept(graph.edge_count());
  for (const WeightedEdge& edge : spanner.edges()) {
    kept[index_between(graph, edge.source, edge.target)] = true;
  }
  return kept;
}

std::vector<std::size_t> detail::find_multigraph_spanner(const GraphShape& shape,
                                                         std::span<const WeightedEdge> edges,
                                                         const SpannerRequest& request,
                                                         const SpannerOptions& options) {
  // Before the repeats are dropped: a NaN has no place in their order.
  check_weights(edges);
  const Graph simple(shape, {edges.begin(), edges.end()});
  const EdgeSet kept = find_spanner(simple, request, options);

  std::vector<std::size_t> lightest_first(edges.size());
  std::iota(lightest_first.begin(), lightest_first.end(), std::size_t{0});
  std::ranges::stable_sort(lightest_first, {}, [&](std::size_t at) { return edges[at].weight; });

  // Parallel edges fail one by one, so a kept edge needs a spare for each failure.
  const std::uint64_t spares = request.fault_kind == FaultKind::edge ? request.faults : 0;
  std::vector<std::uint64_t> copies(simple.edge_count());
  std::vector<std::size_t> positions;
  for (const std::size_t position : lightest_first) {
    const WeightedEdge& edge = edges[position];
    if (edge.source == edge.target) continue;
    const EdgeIndex index = index_between(simple, edge.source, edge.target);
    if (kept[index] && copies[index]++ <= spares) positions.push_back(position);
  }
  std::ranges::sort(positions);
  return positions;
}

}  // namespace lockstep
