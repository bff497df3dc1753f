#include "lockstep/algorithms/sequential/bound/lower_bound.hpp"

#include <gtest/gtest.h>

#include "lockstep/algorithms/sequential/bound/structure.hpp"
#include "lockstep/algorithms/sequential/certify/scope.hpp"
#include "lockstep/algorithms/sequential/improve.hpp"
#include "lockstep/algorithms/spanners/problem/spanner.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/graphs.hpp"
#include "tests/support/runs.hpp"

namespace lockstep::testing {
namespace {

/// Lowers `least` by leaving out edges from `first` on. Fewer edges never make a spanner valid.
void search_exhaustively(const detail::Network& network, EdgeSet& kept, EdgeIndex first,
                         double& least) {
  least = std::min(least, network.objective(kept));
  for (EdgeIndex edge = first; edge < kept.size(); ++edge) {
    if (network.existing[edge]) continue;
    kept[edge] = false;
    if (is_spanner_by_definition(network.graph, network.graph.subgraph(kept), network.request)) {
      search_exhaustively(network, kept, edge + 1, least);
    }
    kept[edge] = true;
  }
}

double exhaustive_optimum(const detail::Network& network) {
  EdgeSet kept(network.graph.edge_count(), true);
  double least = HUGE_VAL;
  search_exhaustively(network, kept, 0, least);
  return least;
}

/// Up to 11 edges, with every mix of directions, lengths, costs, kept edges and faults.
detail::Network small_network(std::uint64_t seed) {
  RandomStream random(seed, "network");
  const bool directed = random.chance(0.3);
  const Graph whole = small_random_graph(seed, directed, random.chance(0.6), directed ? 4 : 6);
  EdgeSet some(whole.edge_count());
  std::fill_n(some.begin(), std::min<std::size_t>(some.size(), 11), true);
  constexpr std::array stretches = {1.0, 1.5, 2.0, 2.0, 3.0, 5.0};
  detail::Network network{
      whole.subgraph(some),
      {stretches[random.below(stretches.size())], static_cast<std::uint32_t>(random.below(5) / 2),
       random.chance(0.5) ? FaultKind::edge : FaultKind::vertex,
       random.chance(0.7) ? SpannerRequest::Weights::lengths : SpannerRequest::Weights::costs,
       random.chance(0.5) ? SpannerRequest::Objective::cost : SpannerRequest::Objective::edges},
      {},
      {}};
  const double unit = random.chance(0.5) ? 1 : 0.37;
  const double existing_share = random.chance(0.5) ? 0.2 : 0;
  for (EdgeIndex edge = 0; edge < network.graph.edge_count(); ++edge) {
    network.costs.push_back(unit * static_cast<double>(random.below(20)));
    network.existing.push_back(random.chance(existing_share));
  }
  return network;
}

TEST(LowerBound, IsTheOptimumOfSmallNetworksAndNeverAbove) {
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    const detail::Network network = small_network(seed);
    const double optimum = exhaustive_optimum(network);
    const EdgeSet all(network.graph.edge_count(), true);
    for (const double effort : {0.0, 0.01})
      EXPECT_LE(detail::lower_bound(network, all, effort, 1), optimum) << seed;
    const double bound = detail::lower_bound(network, all, 1, 1);
    EXPECT_LE(bound, optimum) << seed;
    EXPECT_GE(bound, optimum * (1 - 1e-9)) << seed;
  }
}

TEST(LowerBound, ItsBranchingTurnsAnySmallSpannerIntoTheOptimum) {
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    const detail::Network network = small_network(seed);
    const double optimum = exhaustive_optimum(network);
    const EdgeSet all(network.graph.edge_count(), true);
    EXPECT_LE(detail::quick_bound(network, detail::settled_edges(network, all)),
              optimum * (1 + 1e-12))
        << seed;
    const EdgeSet kept = detail::improved_by_branching(network, all, 1);
    EXPECT_TRUE(
        is_spanner_by_definition(network.graph, network.graph.subgraph(kept), network.request))
        << seed;
    EXPECT_LE(network.objective(kept), optimum * (1 + 1e-9)) << seed;
  }
}

TEST(LowerBound, HoldsForTheSmallestCosts) {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    detail::Network network = small_network(seed);
    for (double& cost : network.costs) cost *= 3 * std::numeric_limits<double>::denorm_min();
    const double optimum = exhaustive_optimum(network);
    const double bound = detail::lower_bound(network, EdgeSet(network.costs.size(), true), 1, 1);
    EXPECT_LE(bound, optimum) << seed;
    EXPECT_GE(bound, optimum - std::numeric_limits<double>::denorm_min()) << seed;
  }
}

std::optional<spanners::Optimality> optimality_of_run(const Graph& graph,
                                                      const std::string& algorithm,
                                                      const Choices& choices) {
  const LoadedGraph loaded{Shard({}, graph), VertexNames::numbered(graph.vertex_count())};
  const Registry registry = builtin_algorithms();
  const experiments::Result result =
      registry.perform(loaded, settings_with(registry, algorithm, choices), {});
  const experiments::Json& figures = *result.check.value().figures;
  if (!figures.contains("lower_bound")) return std::nullopt;
  return spanners::Optimality{figures.at("cost"), figures.at("lower_bound")};
}

// Small networks in a chain are far too long for one cluster, and their optima add up.
TEST(LowerBound, HoldsOverSeveralClusters) {
  for (const double stretch : {2.0, 3.0}) {
    for (const std::int64_t faults : {0, 1}) {
      const SpannerRequest request{stretch, static_cast<std::uint32_t>(faults)};
      std::vector<WeightedEdge> edges;
      VertexId offset = 0;
      double optimum = 0;
      for (std::uint64_t seed = 0; seed < 120; ++seed) {
        const Graph link = generated("gnm:n=5,m=" + std::to_string(7 + seed % 3) +
                                     ",seed=" + std::to_string(seed % 6));
        optimum += 1 + exhaustive_optimum({link, request, std::vector<double>(link.edge_count(), 1),
                                           EdgeSet(link.edge_count())});
        for (const WeightedEdge& edge : link.edges())
          edges.push_back({offset + edge.source, offset + edge.target});
        edges.push_back({offset + 4, offset + 5});
        offset += 5;
      }
      const Graph chain({offset + 1}, edges);
      const Choices choices = {{"stretch", stretch}, {"faults", faults}, {"early_finish", false}};
      const Result outcome = run_on(chain, "auto", choices);
      EXPECT_GT(outcome.findings.clusters.value().count, 1);
      EXPECT_LE(outcome.findings.lp.value_or(LpFigures()).lower_bound, optimum);
      EXPECT_EQ(optimality_of_run(chain, "auto", choices).value().lower_bound, optimum);
    }
  }
}

TEST(LowerBound, IsTheSameForAnySpannerOfAGraph) {
  for (const char* spec : {"gnm:n=60,m=300", "rgg:n=150,degree=8,weights=1..9"}) {
    for (const double stretch : {2.0, 3.0}) {
      const Choices choices = {{"stretch", stretch},
                               {"faults", std::int64_t{1}},
                               {"lower_bound", true},
                               {"effort", 0.2}};
      const auto of_auto = optimality_of_run(generated(spec), "auto", choices).value();
      const auto of_greedy = optimality_of_run(generated(spec), "ft-greedy", choices).value();
      EXPECT_EQ(of_auto.lower_bound, of_greedy.lower_bound) << spec << stretch;
      EXPECT_LE(of_auto.lower_bound, of_auto.objective);
      EXPECT_FALSE(of_greedy.is_optimal());
    }
  }
}

// A second thread proves it beside the search, and hears of the spanner at any moment.
TEST(LowerBound, IsTheSameBeforeAndAfterTheSpannerIsKnown) {
  for (const char* spec : {"gnm:n=40,m=160", "rgg:n=120,degree=6,weights=0.1..9.0",
                           "complete:n=14,weights=1..30", "gnm:n=25,m=150,directed=true"}) {
    for (const double stretch : {2.0, 3.0, 20.0}) {
      const auto bound_on = [&](std::int64_t threads) {
        const Choices choices = {{"stretch", stretch},
                                 {"faults", std::int64_t{stretch == 3}},
                                 {"minimise", "cost"},
                                 {"effort", 0.1},
                                 {"threads", threads}};
        return optimality_of_run(generated(spec), "auto", choices).value().lower_bound;
      };
      EXPECT_EQ(bound_on(1), bound_on(2)) << spec << " " << stretch;
    }
  }
}

// It takes the weights for costs only once it runs, by when the proof has begun with lengths.
TEST(LowerBound, IsForWhatTheAlgorithmHasMadeOfTheRequest) {
  const auto bound_on = [](std::int64_t threads) {
    const Choices choices = {{"lower_bound", true}, {"effort", 0.1}, {"threads", threads}};
    return optimality_of_run(generated("gnm:n=30,m=150,weights=1..20"), "ft2-central", choices)
        .value()
        .lower_bound;
  };
  EXPECT_EQ(bound_on(1), bound_on(2));
}

TEST(LowerBound, IsLeftOutUnlessAskedFor) {
  EXPECT_FALSE(optimality_of_run(star_graph(4), "ft-greedy", {}));
  EXPECT_FALSE(optimality_of_run(star_graph(4), "auto", {{"lower_bound", false}}));
  EXPECT_TRUE(optimality_of_run(star_graph(4), "auto", {}).value().is_optimal());
}

// With this effort, a search that did not stop would take days.
TEST(LowerBound, EndsASearchThatHasMetIt) {
  for (const char* spec : {"tree:n=300", "star:n=300,weights=1..9", "complete:n=30"}) {
    for (const double stretch : {2.0, 3.0}) {
      const Choices choices = {{"stretch", stretch}, {"effort", 1e6}, {"minimise", "cost"}};
      EXPECT_TRUE(optimality_of_run(generated(spec), "auto", choices).value().is_optimal()) << spec;
    }
  }
  // Here the best is a minimum spanning tree, which is quick to see and slow to prove by cuts.
  const Choices loose = {
      {"stretch", 100.0}, {"effort", 1e6}, {"minimise", "cost"}, {"threads", std::int64_t{2}}};
  EXPECT_TRUE(optimality_of_run(generated("complete:n=20,weights=1.0..9.0"), "auto", loose)
                  .value()
                  .is_optimal());
}

TEST(GuidedSearch, GivesOneValidSpannerOnAnyThreadsAndNoWorseThanItsStart) {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    const Graph graph = small_random_graph(seed, seed % 3 == 0, seed % 2 == 0, 12);
    const SpannerRequest request{2, static_cast<std::uint32_t>(seed % 5 / 2), FaultKind::vertex,
                                 SpannerRequest::Weights::costs};
    const EdgeSet all(graph.edge_count(), true);
    const Improvement start{graph, request, 2, all, all};
    const std::vector<double> guide(graph.edge_count(), 0.1);
    const EdgeSet kept = detail::guided_search(start, {guide, 1}, 0.1, seed);
    EXPECT_EQ(satisfied_edges(graph, kept, request, 2), all) << seed;
    EXPECT_LE(detail::total_weight(graph, kept), detail::total_weight(graph, prune(start))) << seed;
    EXPECT_EQ(detail::guided_search(start, {guide, 3}, 0.1, seed), kept) << seed;
  }
}

}  // namespace
}  // namespace lockstep::testing
