#include "lockstep/algorithms/sequential/design.hpp"

#include <algorithm>

#include "lockstep/algorithms/sequential/bound/cut_bound.hpp"
#include "lockstep/algorithms/sequential/bound/lower_bound.hpp"
#include "lockstep/algorithms/sequential/certify/certifier.hpp"
#include "lockstep/algorithms/sequential/greedy/exact_greedy.hpp"
#include "lockstep/algorithms/sequential/improve.hpp"
#include "lockstep/algorithms/sequential/order/edge_order.hpp"
#include "lockstep/algorithms/sequential/plan/planner.hpp"
#include "lockstep/support/job_progress.hpp"

namespace lockstep::detail {
namespace {

/// Weighted by price, unless all edges that can be bought have the same.
Graph priced_graph(const Network& network) {
  std::vector<WeightedEdge> edges(network.graph.edges().begin(), network.graph.edges().end());
  std::optional<double> first_price;
  bool prices_differ = false;
  for (EdgeIndex edge = 0; edge < edges.size(); ++edge) {
    edges[edge].weight = network.price(edge);
    if (network.existing[edge]) continue;
    if (!first_price) first_price = edges[edge].weight;
    prices_differ = prices_differ || edges[edge].weight != first_price;
  }
  return Graph::with_parallel_edges(
      {network.graph.vertex_count(), network.graph.directed(), prices_differ}, std::move(edges));
}

/// Shortest first, or cheapest first, whichever does better.
EdgeSet greedy_start(const Network& network, const Graph& priced) {
  const bool has_lengths = network.request.has_lengths(network.graph.shape());
  const std::uint32_t branches = has_lengths ? Certifier::thorough : Certifier::hasty;
  EdgeSet start = complete_by_length(network, network.existing, branches);
  if (ProgressSpan::must_end() ||
      (has_lengths && (!priced.weighted() || index_order(priced) == index_order(network.graph))))
    return start;
  EdgeSet other = complete_greedily(network.graph, network.request, network.existing,
                                    hubs_first_order(priced), branches);
  return network.objective(other) < network.objective(start) ? other : start;
}

/// A tiny network has too few spanners to need more steps.
double effort_for(VertexId vertices, const Network& network) {
  constexpr double ample_vertices = 1000;
  constexpr double most = 8;
  constexpr double few_edges = 20;
  if (!network.request.has_lengths(network.graph.shape())) return 1;
  return std::min(std::clamp(ample_vertices / vertices, 1.0, most),
                  network.graph.edge_count() / few_edges);
}

}  // namespace

Design design_spanner(const Network& network, const std::optional<EdgeSet>& start, double effort,
                      std::uint64_t seed) {
  const Graph& graph = network.graph;
  const SpannerRequest& request = network.request;
  const Graph priced = priced_graph(network);
  Design design;
  auto& [first, repaired, pruned] = design.stages;
  first = start ? *start : greedy_start(network, priced);
  repaired = start ? complete_by_length(network, first, Certifier::exhaustive) : first;

  // Without lengths, two-hop paths and equal prices each have a search of their own.
  const PathRule rule = PathRule::unlimited(graph, request);
  if (rule.unit_lengths && !graph.has_parallel_edges() && (rule.hops <= 2 || !priced.weighted())) {
    const Graph weighed = rule.hops == 2 ? priced : without_weights(graph);
    Improvement improvement{
        weighed,
        {1.0 * rule.hops, request.faults, request.fault_kind, SpannerRequest::Weights::costs},
        rule.hops,
        repaired,
        network.existing};
    improvement.changeable.flip();
    pruned = improvement.kept = prune(improvement);
    design.kept = effort > 0 ? local_search(improvement, effort, seed) : pruned;
    return design;
  }
  Searched searched = improve_spanner(Brief(network, {}), repaired, effort, seed);
  pruned = std::move(searched.pruned);
  design.kept = std::move(searched.best);
  return design;
}

Design design_in_graph_of(VertexId vertices, const Network& network,
                          const std::optional<EdgeSet>& start, double effort, std::uint64_t seed) {
  const double searched_at = network.graph.edge_count() <= most_branched_edges ? 0.5 : 1;
  Design design;
  {
    const ProgressSpan span(0, searched_at);
    design = design_spanner(network, start, effort * effort_for(vertices, network), seed);
  }
  const ProgressSpan span(searched_at, 1);
  design.kept = improved_by_branching(network, design.kept, effort);
  return design;
}

}  // namespace lockstep::detail
