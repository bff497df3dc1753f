#include "lockstep/algorithms/calls/find_spanner.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <numeric>
#include <tuple>

#include "lockstep/algorithms/builtin.hpp"
#include "lockstep/algorithms/spanners/problem/candidates.hpp"
#include "lockstep/algorithms/spanners/problem/plan_files.hpp"
#include "lockstep/algorithms/spanners/problem/request.hpp"
#include "lockstep/algorithms/spanners/problem/spanner.hpp"
#include "lockstep/experiments/algorithm/fault_plan.hpp"
#include "lockstep/experiments/algorithm/registry.hpp"
#include "lockstep/experiments/input/edge_files.hpp"
#include "lockstep/graph/io/coordinates.hpp"
#include "lockstep/graph/io/labels.hpp"
#include "lockstep/graph/io/points/places.hpp"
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
  if (detail::spanner_ways(registry.find(options.algorithm)) == nullptr) {
    throw InputError(fmt::format("{} builds no spanner", options.algorithm));
  }
  Settings settings = registry.settings_for(options.algorithm);
  settings.set("seed", options.seed);
  // Only the edges are returned.
  settings.set("lower_bound", false);
  for (const auto& [name, value] : options.settings) {
    if (!settings.knows(name)) {
      throw InputError(fmt::format("{} has no setting '{}'", options.algorithm, name));
    }
    settings.set(name, value);
  }
  if (experiments::detail::asks_for_faults(settings))
    throw InputError(
        "crashes and loss are for a run; a spanner's failures are the request's faults");
  if (settings.text("parallel_links") != "auto")
    throw InputError("parallel_links is for reading files; here every edge is a link of its own");
  // Last, so that no setting changes what is run or what the result is checked against.
  settings.set("algorithm", options.algorithm);
  settings.set("stretch", request.stretch);
  settings.set("faults", std::int64_t{request.faults});
  if (settings.text("fault_kind") != "group")
    settings.set("fault_kind", request.fault_kind == FaultKind::edge ? "edge" : "vertex");
  if (request.weights_are != SpannerRequest::Weights::unsaid) {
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

/// As if the edges, in this order, their costs and those to keep had been read from files.
LoadedGraph as_loaded(const Graph& links, std::span<const std::size_t> positions,
                      const SpannerOptions& options, const detail::NetworkFacts& facts) {
  LoadedGraph loaded{Shard({}, links), VertexNames::numbered(links.vertex_count())};
  if (!facts.rows_to_keep.empty()) {
    loaded.edge_sets["keep"] =
        experiments::detail::one_row_a_link(facts.rows_to_keep, links.directed());
  }
  Attributes& attributes = loaded.attributes;
  attributes.weight_name = facts.attributes.weight_name;
  attributes.weights_are_measured = facts.attributes.weights_are_measured;
  attributes.points = facts.attributes.points;
  attributes.graph = facts.attributes.graph;
  attributes.vertices = facts.attributes.vertices;
  attributes.directed = links.directed();
  if (!options.costs.empty()) attributes.edges.emplace_back("cost", AttributeType::real);
  for (EdgeIndex index = 0; index < links.edge_count(); ++index) {
    const WeightedEdge& link = links.edge(index);
    if (index > 0 && links.edge(index - 1).ends() == link.ends())
      attributes.parallel_links.push_back(link);
    std::optional<double> cost;
    if (!options.costs.empty()) {
      cost = options.costs[positions[index]];
      attributes.edge_ends.push_back(link.ends());
      attributes.edges.front().append(index, fmt::format("{}", *cost));
    }
    if (!options.keep.empty() && options.keep[positions[index]])
      loaded.edge_sets["keep"].push_back({link.ends(), link.weight, cost});
  }
  return loaded;
}

/// Of the edges that are no loops: by their ends and length. Of two that are alike, the one that a
/// search would rather take comes first.
std::vector<std::size_t> in_order_of_links(const GraphShape& shape,
                                           std::span<const WeightedEdge> edges,
                                           const SpannerOptions& options) {
  std::vector<std::size_t> positions(edges.size());
  std::iota(positions.begin(), positions.end(), std::size_t{0});
  std::erase_if(positions, [&](std::size_t at) { return edges[at].source == edges[at].target; });
  std::ranges::stable_sort(positions, {}, [&](std::size_t at) {
    auto [source, target, weight] = edges[at];
    if (!shape.directed && source > target) std::swap(source, target);
    return std::tuple(source, target, shape.weighted ? weight : 1,
                      options.keep.empty() || !options.keep[at],
                      options.costs.empty() ? 0 : options.costs[at]);
  });
  return positions;
}

/// Gives edges without weights the distances between their ends.
void measure(GraphShape& shape, std::span<WeightedEdge> edges, const Attributes& attributes,
             const Settings& settings) {
  const VertexNames names = VertexNames::numbered(shape.vertices);
  const detail::Places places(
      {.spec = "candidates",
       .lengths_from = detail::measure_of_candidates(shape.vertices, attributes, settings)},
      names, attributes);
  const Coordinates coordinates = vertex_coordinates(shape.vertices, attributes).value();
  for (auto& [source, target, weight] : edges) {
    for (const VertexId end : {source, target}) {
      if (!coordinates.points[end]) {
        throw InputError(
            fmt::format("the vertex {} has no coordinates, so its edges have no length",
                        labelled_name(names, attributes, end)));
      }
    }
    weight = places.distance(source, target);
  }
  shape.weighted = true;
}

/// `positions` are those of `links`, to which the run may have added others.
detail::FoundLinks chosen_among(const Graph& links, std::span<const std::size_t> positions,
                                const experiments::Result& result) {
  const Graph& all = result.links ? result.links->graph : links;
  const EdgeSet chosen = result.links
                             ? result.links->chosen
                             : detail::edges_also_in(links, gather_graph(result.subgraph.value()));
  const EdgeSet is_listed = detail::edges_also_in(all, links);
  detail::FoundLinks found;
  for (EdgeIndex link = 0, listed = 0; link < all.edge_count();
       listed += is_listed[link++] ? 1 : 0) {
    if (!chosen[link]) continue;
    is_listed[link] ? found.positions.push_back(positions[listed])
                    : found.others.push_back(all.edge(link));
  }
  std::ranges::sort(found.positions);
  return found;
}

}  // namespace

EdgeSet find_spanner(const Graph& graph, const SpannerRequest& request,
                     const SpannerOptions& options) {
  detail::refuse_lost_links(graph, request);
  if (std::ranges::count(options.settings, "candidates",
                         [](const auto& given) { return given.first; }) != 0)
    throw InputError("find_spanner chooses among the graph's edges, and so takes no candidates");
  EdgeSet kept(graph.edge_count());
  for (const std::size_t edge :
       detail::find_multigraph_spanner(graph.shape(), graph.edges(), request, options).positions) {
    kept[edge] = true;
  }
  return kept;
}

bool detail::takes_unlisted_pairs(const SpannerRequest& request, const SpannerOptions& options) {
  const Registry registry = builtin_algorithms();
  const Settings settings = settings_of(request, options, registry);
  return registry.problem_of(options.algorithm)->takes_unlisted_pairs(settings);
}

detail::GivenNetwork::GivenNetwork(const GraphShape& shape, std::span<const WeightedEdge> edges,
                                   const SpannerRequest& request, const SpannerOptions& options,
                                   const NetworkFacts& facts) {
  // Before they are sorted: a NaN has no place in their order.
  check_weights(edges);
  check_terms(options, edges.size());
  settings = settings_of(request, options, builtin_algorithms());
  positions = in_order_of_links(shape, edges, options);
  std::vector<WeightedEdge> sorted(positions.size());
  std::ranges::transform(positions, sorted.begin(), [&](std::size_t at) { return edges[at]; });
  GraphShape own = shape;
  if (adds_candidates(settings) && !shape.weighted)
    measure(own, sorted, facts.attributes, settings);
  links = Graph::with_parallel_edges(own, std::move(sorted));
  loaded = as_loaded(links, positions, options, facts);
  experiments::detail::add_side_files(loaded, plan_files(settings), settings);
}

detail::FoundLinks detail::find_multigraph_spanner(const GraphShape& shape,
                                                   std::span<const WeightedEdge> edges,
                                                   const SpannerRequest& request,
                                                   const SpannerOptions& options,
                                                   const NetworkFacts& facts, Progress* progress) {
  const auto [settings, positions, links, loaded] =
      GivenNetwork(shape, edges, request, options, facts);
  const Registry registry = builtin_algorithms();
  const experiments::Result result = registry.perform(loaded, settings, {.progress = progress});
  const experiments::Check& check = result.check.value();
  if (check.validity != experiments::Validity::valid) {
    throw UnverifiedSpanner(
        fmt::format("the result of {} is not proved valid: {}", options.algorithm, check.reason));
  }
  FoundLinks found = chosen_among(links, positions, result);
  const experiments::Json& figures = *check.figures;
  // A total that has overflowed is no number there.
  found.cost = figures.at("cost").is_number() ? figures.at("cost").get<double>() : HUGE_VAL;
  found.objective = figures.at("minimise") == "cost"
                        ? found.cost
                        : figures.value("added_edges", figures.at("edges")).get<double>();
  if (const auto bound = figures.find("lower_bound"); bound != figures.end() && bound->is_number())
    found.lower_bound = bound->get<double>();
  found.weights_are_costs = request_from(result.settings).weights_are_costs();
  found.stretch = result.settings.real("stretch");
  found.curve = result.findings.curve;
  return found;
}

}  // namespace lockstep
