#include "lockstep/algorithms/sequential/bound/lower_bound.hpp"

#include <cmath>

#include "lockstep/algorithms/sequential/bound/cut_bound.hpp"
#include "lockstep/algorithms/sequential/bound/structure.hpp"
#include "lockstep/algorithms/sequential/greedy/exact_greedy.hpp"
#include "lockstep/algorithms/sequential/paths/subgraph.hpp"
#include "lockstep/lp/bound.hpp"
#include "lockstep/support/exact_sum.hpp"
#include "lockstep/support/interruption.hpp"
#include "lockstep/support/job_progress.hpp"

namespace lockstep::detail {
namespace {

/// The LP takes about 70 bytes for each.
constexpr double most_two_hop_paths = 5e7;
constexpr double most_two_hop_paths_early = 1e7;
/// Margins for rounding are relative, and would vanish among subnormal numbers.
constexpr double scale_of_tiny_prices = 0x1p512;
/// Of the time, roughly, for the line of progress.
constexpr double two_hop_share_of_bound = 0.9;

/// A search with lengths takes far longer for each edge, and a small one longer still.
CutBudget cut_budget(const Network& network, double effort) {
  const double edges = network.graph.edge_count();
  const bool has_lengths = network.request.has_lengths(network.graph.shape());
  constexpr double ample_edges = 5000;
  const double on_small = (has_lengths ? 200'000 : 40'000) * std::min(1.0, ample_edges / edges);
  // Even with no effort, the quotas get a few steps.
  return {.cutting = 1000 + effort * on_small, .branching = effort * (has_lengths ? 4e6 : 5e5)};
}

bool suits_two_hop_bound(const Network& network) {
  const PathRule rule = lenient_rule(network);
  return rule.unit_lengths && rule.hops == 2 && !network.graph.has_parallel_edges();
}

bool has_few_two_hop_paths(const Graph& graph, double most) {
  const Subgraph all(graph, EdgeSet(graph.edge_count(), true));
  std::vector<VertexId> marks(graph.vertex_count(), graph.vertex_count());
  double paths = 0;
  for (VertexId vertex = 0; vertex < graph.vertex_count() && paths <= most; ++vertex) {
    // Directions aside, and from the end of higher degree.
    for (const Heading heading : {forward, backward}) {
      for (const HalfEdge& arc : all.arcs(vertex, heading)) marks[arc.head] = vertex;
    }
    const std::span<const HalfEdge> arcs = all.arcs(vertex, forward);
    for (const HalfEdge& arc : arcs) {
      const std::span<const HalfEdge> far = all.arcs(arc.head, backward);
      if (std::pair(far.size(), arc.head) > std::pair(arcs.size(), vertex)) continue;
      paths += static_cast<double>(std::ranges::count_if(
          far, [&](const HalfEdge& other) { return marks[other.head] == vertex; }));
    }
  }
  return paths <= most;
}

double two_hop_bound(const Network& network, const KnownSpanner& spanner, double effort,
                     unsigned threads) {
  const Graph& graph = network.graph;
  lp::Problem problem{graph.vertex_count(), graph.directed(), network.request.faults, {}};
  for (EdgeIndex edge = 0; edge < graph.edge_count(); ++edge) {
    problem.edges.push_back(
        {graph.edge(edge).source, graph.edge(edge).target, network.price(edge)});
  }
  return lp::integer_bound(
      problem, {effort, threads, [&](std::size_t edge) { return spanner.edges()[edge]; }});
}

/// The cuts add up lengths as they are, and costs too.
bool is_too_large_for_cuts(const Network& network, double objective) {
  const PathRule rule = lenient_rule(network);
  const auto is_huge = [&](const WeightedEdge& edge) { return rule.scale_for(edge) != 1; };
  return std::isinf(objective) || std::ranges::any_of(network.graph.edges(), is_huge);
}

double best_bound(const Network& network, const KnownSpanner& spanner, double effort,
                  unsigned threads) {
  const auto objective = [&] { return network.objective(spanner.edges()); };
  ProgressSpan::report("proving a lower bound", 0);
  const EdgeSet settled = settled_edges(network, spanner);
  double bound = network.objective(cheapest_connection(network, settled));
  spanner.proved = bound;
  CutBudget budget = cut_budget(network, effort);
  double done = 0;
  if (bound < objective() && !ProgressSpan::must_end() && suits_two_hop_bound(network) &&
      has_few_two_hop_paths(network.graph, most_two_hop_paths)) {
    done = two_hop_share_of_bound;
    const ProgressSpan span(0, done);
    bound = std::max(bound, two_hop_bound(network, spanner, effort, threads));
    spanner.proved = bound;
    // That LP implies the path cuts, so they are only worth having to branch on.
    budget.cutting = std::min(budget.cutting, 1000 + 1e7 / network.graph.edge_count());
  }
  if (bound >= objective() || ProgressSpan::must_end() ||
      is_too_large_for_cuts(network, objective()))
    return bound;
  const ProgressSpan span(done, 1);
  ExactSum by_cuts;
  by_cuts.add(network.objective(settled));
  by_cuts.add(bound_by_cuts(network, settled, spanner, budget).bound);
  return std::max(bound, by_cuts.value());
}

}  // namespace

double lower_bound(const Network& network, const KnownSpanner& spanner, double effort,
                   unsigned threads) {
  constexpr double scale = scale_of_tiny_prices;
  if (network.objective(spanner.edges()) * scale >= 1 || !network.request.minimises_cost())
    return best_bound(network, spanner, effort, threads);
  Network scaled = network;
  for (double& cost : scaled.costs) cost = std::min(cost, 1.0) * scale;
  const double bound = best_bound(scaled, spanner, effort, threads);
  return bound / scale * scale <= bound ? bound / scale : std::nextafter(bound / scale, 0);
}

bool can_be_bounded_early(const Network& network) {
  const auto is_usual = [](double cost) { return cost == 0 || cost * scale_of_tiny_prices >= 1; };
  return std::ranges::all_of(network.costs, is_usual) &&
         !is_too_large_for_cuts(network, network.objective(EdgeSet(network.costs.size(), true))) &&
         (!suits_two_hop_bound(network) ||
          has_few_two_hop_paths(network.graph, most_two_hop_paths_early));
}

EdgeSet improved_by_branching(const Network& network, const EdgeSet& spanner, double effort) {
  // Under another order of the edges, the observer's branching may be luckier than this one.
  constexpr double margin = 2;
  const double objective = network.objective(spanner);
  if (effort == 0 || spanner.size() > most_branched_edges ||
      is_too_large_for_cuts(network, objective))
    return spanner;
  const EdgeSet settled = settled_edges(network, spanner);
  if (quick_bound(network, settled) >= objective) return spanner;
  EdgeSet proposal =
      bound_by_cuts(network, settled, spanner, cut_budget(network, margin * effort)).proposal;
  if (proposal == spanner) return spanner;
  proposal = complete_by_length(network, proposal, Certifier::thorough);
  return network.objective(proposal) < objective ? proposal : spanner;
}

}  // namespace lockstep::detail
