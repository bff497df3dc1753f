// Lengths, separate costs and edges that exist already, against exhaustive search.
#include <gmock/gmock.h>

#include <numeric>

#include "lockstep/algorithms/calls/find_spanner.hpp"
#include "lockstep/support/error.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/graphs.hpp"
#include "tests/support/runs.hpp"

namespace lockstep::testing {
namespace {

using Weights = SpannerRequest::Weights;
using Objective = SpannerRequest::Objective;

struct DesignCase {
  Graph graph;
  SpannerRequest request;
  SpannerOptions options;

  DesignCase(std::uint64_t seed, VertexId most_vertices) {
    RandomStream random(seed, "design case");
    graph = small_random_graph(seed, random.chance(0.25), random.chance(0.8), most_vertices);
    request = {std::array{1.0, 1.5, 2.0, 3.0}[random.below(4)],
               static_cast<std::uint32_t>(random.below(3)),
               random.chance(0.5) ? FaultKind::edge : FaultKind::vertex,
               random.chance(0.7) ? Weights::lengths : Weights::costs,
               random.chance(0.5) ? Objective::cost : Objective::edges};
    const bool has_costs = random.chance(0.5);
    const double existing = random.chance(0.5) ? 0.25 : 0;
    for (EdgeIndex edge = 0; edge < graph.edge_count(); ++edge) {
      if (has_costs) options.costs.push_back(static_cast<double>(random.below(10)));
      options.keep.push_back(random.chance(existing));
    }
  }

  double objective(const EdgeSet& kept) const {
    double total = 0;
    for (EdgeIndex edge = 0; edge < graph.edge_count(); ++edge) {
      if (!kept[edge] || options.keep[edge]) continue;
      const double cost = options.costs.empty() ? graph.edge(edge).weight : options.costs[edge];
      total += request.minimises_cost() ? cost : 1;
    }
    return total;
  }

  bool allows(const EdgeSet& kept) const {
    return std::ranges::equal(options.keep, kept, std::less_equal()) &&
           is_spanner_by_definition(graph, graph.subgraph(kept), request);
  }

  /// The least objective among the subsets of `kept`, which is allowed, that differ from `first`
  /// on.
  double optimum(EdgeSet kept, EdgeIndex first = 0) const {
    double least = objective(kept);
    for (EdgeIndex edge = first; edge < graph.edge_count(); ++edge) {
      kept[edge] = false;
      if (allows(kept)) least = std::min(least, optimum(kept, edge + 1));
      kept[edge] = true;
    }
    return least;
  }
};

TEST(NetworkDesign, AutoIsValidAndNearlyAlwaysOptimalOnTinyGraphs) {
  int tried = 0;
  int optimal = 0;
  for (std::uint64_t seed = 0; seed < 250; ++seed) {
    const DesignCase test(seed, 5);
    if (test.graph.edge_count() > 10) continue;
    const EdgeSet kept = find_spanner(test.graph, test.request, test.options);
    ASSERT_TRUE(test.allows(kept)) << seed;
    ++tried;
    optimal += test.objective(kept) == test.optimum(EdgeSet(kept.size(), true)) ? 1 : 0;
  }
  EXPECT_GE(optimal, tried - 2);
}

TEST(NetworkDesign, EveryWayIsValidAndRefiningTheGreedyNeverLoses) {
  for (std::uint64_t seed = 1000; seed < 1100; ++seed) {
    DesignCase test(seed, 7);
    const auto objective_of = [&](const char* algorithm, Choices choices) {
      test.options.algorithm = algorithm;
      test.options.settings = std::move(choices);
      test.options.settings.insert(test.options.settings.end(),
                                   {{"effort", 0.1}, {"ids", "random"}, {"ports", "random"}});
      const EdgeSet kept = find_spanner(test.graph, test.request, test.options);
      EXPECT_TRUE(test.allows(kept)) << algorithm << ' ' << seed;
      return test.objective(kept);
    };
    EXPECT_LE(objective_of("greedy", {{"refine", true}}), objective_of("greedy", {})) << seed;
    objective_of("auto", {{"early_finish", false}});
    objective_of("ft-greedy", {});
    objective_of("ft-conversion", {{"base", "greedy"}});
  }
}

TEST(NetworkDesign, GreedyBuysAnEdgeExactlyWhenSomeFaultsLeaveItNoShortPath) {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    const Graph graph = small_random_graph(seed, seed % 4 == 0, true, 6);
    const SpannerRequest request{1.5, 1 + static_cast<std::uint32_t>(seed % 2),
                                 seed % 3 == 0 ? FaultKind::edge : FaultKind::vertex};
    std::vector<EdgeIndex> order(graph.edge_count());
    std::iota(order.begin(), order.end(), 0U);
    std::ranges::stable_sort(order, {}, [&](EdgeIndex edge) { return graph.edge(edge).weight; });
    EdgeSet expected(graph.edge_count());
    for (const EdgeIndex edge : order) {
      const Graph without = graph.subgraph(expected);
      expected[edge] = true;
      expected[edge] = !is_spanner_by_definition(graph.subgraph(expected), without, request);
    }
    EXPECT_EQ(find_spanner(graph, request, {"greedy"}), expected) << seed;
  }
}

TEST(NetworkDesign, APathOfAnyNumberOfHopsCounts) {
  std::vector<WeightedEdge> edges = {{0, 2999, 2000}};
  for (VertexId vertex = 1; vertex < 3000; ++vertex) edges.push_back({vertex - 1, vertex, 1});
  const Graph ring({3000, false, true}, edges);
  const Choices refined = {{"stretch", 1.5}, {"refine", true}, {"effort", 0.02}};
  EXPECT_EQ(spanner_of(run_on(ring, "greedy", refined)).edge_count(), 2999U);
  EXPECT_EQ(spanner_of(run_on(ring, "ft-greedy", refined)).edge_count(), 2999U);
}

TEST(NetworkDesign, ALongGraphIsSettledInClustersAndStillBeatsTheGreedy) {
  RandomStream random(1, "strip");
  std::vector<WeightedEdge> edges;
  for (VertexId first = 0; first < 6000; ++first) {
    for (VertexId gap = 1; gap <= 4; ++gap)
      edges.push_back({first, first + gap, gap + 2 * random.uniform()});
  }
  const Graph strip({6004, false, true}, edges);
  const Choices choices = {{"stretch", 1.7}, {"faults", 1}, {"minimise", "cost"}, {"effort", 0.02}};
  const Result outcome = run_on(strip, "auto", choices);
  EXPECT_GT(outcome.findings.clusters.value().count, 5U);
  EXPECT_TRUE(is_valid(outcome));
  EXPECT_LT(spanner_figure(outcome, "cost"),
            spanner_figure(run_on(strip, "greedy", choices), "cost"));
}

TEST(NetworkDesign, OnDenseGraphsTheEdgesThatTheSearchDoesNotSeeStaySatisfied) {
  GraphSource points{"rgg:n=70,radius=2"};
  points.lengths_from = LengthsFrom::euclidean;
  const Graph graph = load_graph(points);
  for (const int faults : {0, 1}) {
    const Choices choices = {
        {"stretch", 1.4}, {"faults", faults}, {"minimise", "cost"}, {"effort", 0.05}};
    const Result outcome = run_on(graph, "auto", choices);
    EXPECT_TRUE(is_spanner_by_definition(graph, spanner_of(outcome),
                                         {1.4, static_cast<std::uint32_t>(faults)}));
    EXPECT_LT(spanner_figure(outcome, "cost"),
              0.97 * spanner_figure(run_on(graph, "greedy", choices), "cost"));

    const auto near = all_distances(graph, {1.4}, {});
    const auto far = all_distances(spanner_of(outcome), {1.4}, {});
    double worst = 1;
    for (std::size_t pair = 0; pair < near.size(); ++pair) {
      if (near[pair] > 0) worst = std::max(worst, far[pair] / near[pair]);
    }
    const Verdict verdict = verify_spanner(Shard({}, graph), outcome.subgraph.value(),
                                           {1.4, static_cast<std::uint32_t>(faults)});
    EXPECT_NEAR(verdict.stretch_reached, worst, 1e-9);
    EXPECT_EQ(spanner_figure(outcome, "stretch_reached"), std::round(1e6 * worst) / 1e6);
  }
}

TEST(NetworkDesign, RefusesCostsThatDoNotFit) {
  const Graph path = generated("path:n=3");
  EXPECT_THROW(find_spanner(path, {}, {.costs = {1}}), InputError);
  EXPECT_THROW(find_spanner(path, {}, {.costs = {1, -1}}), InputError);
}

TEST(NetworkDesign, OfParallelEdgesOneThatExistsAlwaysStays) {
  const std::vector<WeightedEdge> edges = {{0, 1, 1}, {1, 2, 1}, {0, 2, 9}, {0, 2, 5}};
  EXPECT_THAT(detail::find_multigraph_spanner({3, false, true}, edges, {3},
                                              {.keep = {false, false, true, false}})
                  .positions,
              ::testing::ElementsAre(0, 1, 2));
}

}  // namespace
}  // namespace lockstep::testing
