#include "lockstep/algorithms/sequential/point_design.hpp"

#include <algorithm>

#include "lockstep/algorithms/sequential/design.hpp"
#include "lockstep/algorithms/sequential/greedy/all_pairs.hpp"
#include "lockstep/support/interruption.hpp"
#include "lockstep/support/job_progress.hpp"
#include "lockstep/support/progress.hpp"

namespace lockstep::detail {
namespace {

constexpr std::size_t near_pairs_a_vertex = 12;
/// Of the effort, in turn. The later searches mostly trade away what was bought after the first.
constexpr std::array effort_shares{0.7, 0.2, 0.1};

std::vector<WeightedEdge> near_pairs(const PairLengths& lengths) {
  std::vector<WeightedEdge> pairs;
  std::vector<std::pair<double, VertexId>> others;
  for (VertexId vertex = 0; vertex < lengths.vertices; ++vertex) {
    throw_if_cancelled();
    others.clear();
    for (VertexId other = 0; other < lengths.vertices; ++other) {
      if (other != vertex) others.emplace_back(lengths.between(vertex, other), other);
    }
    const std::span nearest(others.data(), std::min(others.size(), near_pairs_a_vertex));
    std::ranges::partial_sort(others, others.begin() + std::ssize(nearest));
    for (const auto& [length, other] : nearest)
      pairs.push_back({std::min(vertex, other), std::max(vertex, other), length});
  }
  return pairs;
}

Network network_among(const Graph& graph, const SpannerRequest& request, const Graph& existing) {
  Network network{graph, request, {}, edges_also_in(graph, existing)};
  for (const WeightedEdge& edge : graph.edges()) network.costs.push_back(edge.weight);
  return network;
}

}  // namespace

Graph design_for_pairs(const PairLengths& lengths, const SpannerRequest& request,
                       const Graph& existing, const Graph& start, double effort, std::uint64_t seed,
                       unsigned threads) {
  const auto objective = [&](const Graph& spanner) {
    return network_among(spanner, request, existing).objective(EdgeSet(spanner.edge_count(), true));
  };
  const Stopwatch clock;
  AllPairsSpanner current = complete_all_pairs(lengths, request, start, threads);
  const double completing_s = clock.seconds();
  Graph best = current.edges;
  Graph seen = united(best, near_pairs(lengths));
  double done = 0;
  for (const double share : effort_shares) {
    const ProgressSpan span(done, done + share);
    done += share;
    // Under a time limit, each search must leave time to complete its result.
    const double searching_share =
        1 - completing_s / ProgressSpan::deadlines().of_span.seconds_left();
    if (ProgressSpan::must_end() || !(searching_share > 0)) break;
    const ProgressSpan searching(0, searching_share);
    seen = united(seen, std::move(current.tight_pairs));
    const Design design = design_spanner(network_among(seen, request, existing),
                                         edges_also_in(seen, current.edges), share * effort, seed);
    current = complete_all_pairs(lengths, request, seen.subgraph(design.kept), threads);
    if (objective(current.edges) < objective(best)) best = current.edges;
  }
  return best;
}

}  // namespace lockstep::detail
