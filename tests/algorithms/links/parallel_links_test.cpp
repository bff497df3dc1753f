// Graphs with parallel links, against the definition.
#include <gtest/gtest.h>

#include <bit>
#include <cmath>

#include "lockstep/algorithms/calls/find_spanner.hpp"
#include "lockstep/algorithms/spanners/check/verify.hpp"
#include "lockstep/support/random.hpp"

namespace lockstep::testing {
namespace {

/// A bit for each link.
using LinkMask = std::uint32_t;

struct LinkProblem {
  explicit LinkProblem(std::uint64_t seed) {
    RandomStream random(seed, "parallel links");
    const GraphShape shape{static_cast<VertexId>(2 + random.below(3)), random.chance(0.25),
                           random.chance(0.8)};
    std::vector<WeightedEdge> edges(2 + random.below(7));
    for (WeightedEdge& edge : edges) {
      const auto source = static_cast<VertexId>(random.below(shape.vertices));
      const auto step = static_cast<VertexId>(1 + random.below(shape.vertices - 1));
      edge = {source, (source + step) % shape.vertices, static_cast<double>(random.below(5))};
    }
    graph = Graph::with_parallel_edges(shape, edges);
    request = {1 + 0.5 * static_cast<double>(random.below(5)),
               static_cast<std::uint32_t>(random.below(3)),
               random.chance(0.5) ? FaultKind::edge : FaultKind::vertex};
    if (random.chance(0.2)) request.weights_are = SpannerRequest::Weights::costs;
    const bool has_costs = random.chance(0.5);
    const bool has_existing = random.chance(0.3);
    for (EdgeIndex link = 0; link < graph.edge_count(); ++link) {
      if (has_costs) options.costs.push_back(static_cast<double>(1 + random.below(9)));
      if (has_existing) options.keep.push_back(random.chance(0.3));
    }
    options.settings = {{"effort", 0.05}};
  }

  LinkMask all() const { return (1U << graph.edge_count()) - 1; }

  std::vector<double> distances(LinkMask links) const {
    const std::size_t n = graph.vertex_count();
    std::vector<double> matrix(n * n, HUGE_VAL);
    const auto relax = [&](std::size_t from, std::size_t to, double length) {
      matrix[from * n + to] = std::min(matrix[from * n + to], length);
    };
    for (EdgeIndex link = 0; link < graph.edge_count(); ++link) {
      if ((links >> link & 1) == 0) continue;
      const auto [source, target, weight] = graph.edge(link);
      relax(source, target, request.weights_are_costs() ? 1 : weight);
      if (!graph.directed()) relax(target, source, request.weights_are_costs() ? 1 : weight);
    }
    for (std::size_t via = 0; via < n; ++via) {
      relax(via, via, 0);
      for (std::size_t pair = 0; pair < n * n; ++pair)
        relax(pair / n, pair % n, matrix[pair / n * n + via] + matrix[via * n + pair % n]);
    }
    return matrix;
  }

  LinkMask lost_with(std::uint32_t faults) const {
    if (request.fault_kind == FaultKind::edge) return faults;
    LinkMask lost = 0;
    for (EdgeIndex link = 0; link < graph.edge_count(); ++link)
      lost |= ((faults >> graph.edge(link).source | faults >> graph.edge(link).target) & 1) << link;
    return lost;
  }

  bool is_valid(LinkMask kept) const {
    const bool of_edges = request.fault_kind == FaultKind::edge;
    for (std::uint32_t faults = 0;
         faults < 1U << (of_edges ? graph.edge_count() : graph.vertex_count()); ++faults) {
      if (static_cast<std::uint32_t>(std::popcount(faults)) > request.faults) continue;
      const std::vector<double> in_graph = distances(all() & ~lost_with(faults));
      const std::vector<double> in_spanner = distances(kept & ~lost_with(faults));
      for (std::size_t pair = 0; pair < in_graph.size(); ++pair) {
        if (in_spanner[pair] > request.stretch * in_graph[pair]) return false;
      }
    }
    return true;
  }

  /// Infinite if a link that exists is left out.
  double objective(LinkMask kept) const {
    double total = 0;
    for (EdgeIndex link = 0; link < graph.edge_count(); ++link) {
      const bool is_kept = (kept >> link & 1) != 0;
      if (!options.keep.empty() && options.keep[link]) {
        if (!is_kept) return HUGE_VAL;
      } else if (is_kept) {
        total += !options.costs.empty()        ? options.costs[link]
                 : request.weights_are_costs() ? graph.edge(link).weight
                                               : 1;
      }
    }
    return total;
  }

  LinkMask solve(std::optional<double>* lower_bound = nullptr) const {
    const detail::FoundLinks found =
        detail::find_multigraph_spanner(graph.shape(), graph.edges(), request, options);
    if (lower_bound != nullptr) *lower_bound = found.lower_bound;
    LinkMask kept = 0;
    for (const std::size_t link : found.positions) {
      kept |= 1U << link;
    }
    return kept;
  }

  Graph graph;
  SpannerRequest request;
  SpannerOptions options;
};

TEST(ParallelLinks, TheCheckAgreesWithTheDefinition) {
  for (std::uint64_t seed = 0; seed < 1500; ++seed) {
    const LinkProblem problem(seed);
    RandomStream random(seed, "subset");
    EdgeSet kept;
    LinkMask mask = 0;
    for (EdgeIndex link = 0; link < problem.graph.edge_count(); ++link) {
      kept.push_back(random.chance(0.75));
      if (kept.back()) mask |= 1U << link;
    }
    ASSERT_EQ(verify_spanner(problem.graph, kept, problem.request).valid(), problem.is_valid(mask))
        << seed;
  }
}

TEST(ParallelLinks, EveryAlgorithmGivesAValidSpannerWithTheLinksThatExist) {
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    LinkProblem problem(seed);
    problem.options.algorithm = std::array{"greedy", "ft-greedy", "ft-local-greedy"}[seed % 3];
    problem.options.settings.emplace_back("refine", seed % 2 == 0);
    const LinkMask kept = problem.solve();
    ASSERT_TRUE(problem.is_valid(kept)) << seed;
    ASSERT_LT(problem.objective(kept), HUGE_VAL) << seed;
  }
}

TEST(ParallelLinks, TheBoundIsNeverAboveTheOptimumAndAutoMostlyMeetsIt) {
  constexpr std::uint64_t seeds = 400;
  std::uint64_t optimal = 0;
  for (std::uint64_t seed = 0; seed < seeds; ++seed) {
    LinkProblem problem(seed);
    problem.options.settings.emplace_back("lower_bound", true);
    std::optional<double> lower_bound;
    const LinkMask kept = problem.solve(&lower_bound);
    ASSERT_TRUE(problem.is_valid(kept)) << seed;
    double optimum = problem.objective(kept);
    for (LinkMask other = 0; other <= problem.all(); ++other) {
      if (problem.objective(other) < optimum && problem.is_valid(other))
        optimum = problem.objective(other);
    }
    ASSERT_LE(lower_bound.value_or(HUGE_VAL), optimum) << seed;
    optimal += problem.objective(kept) == optimum ? 1 : 0;
  }
  EXPECT_GE(optimal, seeds * 95 / 100);
}

}  // namespace
}  // namespace lockstep::testing
