// The other papers' algorithms against what their theorems promise.
#include <gmock/gmock.h>

#include <bit>
#include <cmath>

#include "lockstep/algorithms/sequential/stars/densest_subgraph.hpp"
#include "lockstep/algorithms/spanners/paper/cluster_lp.hpp"
#include "lockstep/lp/solve.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/graphs.hpp"
#include "tests/support/runs.hpp"

namespace lockstep::testing {
namespace {

bool passed_its_check(const Result& outcome) {
  return outcome.check.value().validity == experiments::Validity::valid;
}

TEST(ElkinNeiman, KeepsToItsRoundsAndOnAverageToItsSize) {
  for (const char* spec : {"gnm:n=300,m=15000", "rgg:n=400,degree=50"}) {
    const Graph graph = generated(spec);
    for (const int k : {2, 3, 5}) {
      double edges = 0;
      double limit = 0;
      for (int seed = 1; seed <= 8; ++seed) {
        const Result outcome =
            run_on(graph, "elkin-neiman", {{"stretch", 2 * k - 1}, {"seed", seed}});
        EXPECT_TRUE(passed_its_check(outcome));
        EXPECT_EQ(outcome.statistics.rounds, k + 1);
        EXPECT_LE(outcome.statistics.traffic.max_message_bytes, 8);
        edges += outcome.findings.bounds.at(1).measured;
        limit += outcome.findings.bounds.at(1).limit;
      }
      EXPECT_LT(edges, limit) << spec << ", k = " << k;
    }
  }
}

TEST(DensestSubgraph, IsTheLargestOfTheDensestSets) {
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    const Graph graph = small_random_graph(seed, false, false, 10);
    std::vector<Edge> edges;
    for (const WeightedEdge& edge : graph.edges()) edges.push_back({edge.source, edge.target});
    std::uint64_t best_edges = 0;
    std::uint64_t best_size = 0;
    for (unsigned set = 1; set < 1U << graph.vertex_count(); ++set) {
      const std::uint64_t inside = std::ranges::count_if(
          edges, [&](Edge edge) { return (set >> edge.source & set >> edge.target & 1) != 0; });
      const std::uint64_t size = std::popcount(set);
      if (inside != 0 &&
          std::pair(inside * best_size, size) > std::pair(best_edges * size, best_size)) {
        best_edges = inside;
        best_size = size;
      }
    }
    const detail::DenseSet found = detail::densest_subgraph(graph.vertex_count(), edges);
    EXPECT_EQ(found.edges, best_edges) << seed;
    EXPECT_EQ(found.members.size(), best_size) << seed;
  }
}

// Both bounds are held to with a constant of 1, which is far below the proofs'.
TEST(CensorHillelDory, IsWithinItsRatioAndIterations) {
  for (const char* spec : {"gnm:n=100,m=2000", "rgg:n=300,degree=25", "complete:n=50",
                           "preferential-attachment:n=300,attach=8"}) {
    const Graph graph = generated(spec);
    const Result outcome = run_on(graph, "censor-hillel-dory", {{"ids", "names"}});
    EXPECT_TRUE(passed_its_check(outcome));
    const double lower_bound = lp::solve(lp_problem(graph, 0), {}).lower_bound;
    EXPECT_LE(static_cast<double>(outcome.subgraph->edge_count()),
              std::log2(1.0 * graph.edge_count() / graph.vertex_count()) * lower_bound)
        << spec;
    const double iterations = metric(outcome, "star_iterations");
    EXPECT_LE(iterations, std::log2(graph.vertex_count()) * std::log2(max_degree(Shard({}, graph))))
        << spec;
    EXPECT_EQ(outcome.statistics.rounds, 2 + 7 * iterations);
  }
  EXPECT_EQ(run_on(generated("complete:n=50"), "censor-hillel-dory").subgraph->edge_count(), 49);
}

TEST(MillerPengXu, HasConnectedClustersAndPadsAsOftenAsProved) {
  const Graph graph = generated("torus:rows=30,cols=30");
  for (const double beta : {0.3, 0.6}) {
    double padded = 0;
    for (int seed = 1; seed <= 20; ++seed) {
      const Result outcome =
          run_on(graph, "miller-peng-xu", {{"beta", beta}, {"seed", seed}, {"members", true}});
      EXPECT_TRUE(passed_its_check(outcome));
      // At most one wave and one centre for each port.
      EXPECT_LE(outcome.statistics.phases.front().traffic.messages, 4 * graph.edge_count());
      EXPECT_LT(metric(outcome, "padded_fraction"), 1);
      padded += metric(outcome, "padded_fraction") / 20;
    }
    EXPECT_GT(padded, std::exp(-2 * beta));
  }
}

TEST(Linial, NeedsFewRoundsAndColoursHoweverLargeTheIdentifiers) {
  for (const char* spec :
       {"cycle:n=5000", "regular:n=3000,degree=4", "rgg:n=500,degree=12", "path:n=1"}) {
    const Graph graph = generated(spec);
    const double degree = std::max(max_degree(Shard({}, graph)), 1U);
    for (const double exponent : {1.0, 9.0}) {
      const Result outcome =
          run_on(graph, "linial-colouring", {{"id_exponent", exponent}, {"ids", "random"}});
      EXPECT_TRUE(passed_its_check(outcome)) << spec;
      EXPECT_LE(outcome.statistics.rounds, 5) << spec;
      EXPECT_LT(metric(outcome, "highest_colour"), 16 * degree * degree) << spec;
    }
  }
}

TEST(MaximalMatching, IsValidWithoutIdsInFewRounds) {
  for (std::int64_t seed = 0; seed < 40; ++seed) {
    EXPECT_TRUE(passed_its_check(run_on(small_random_graph(seed, seed % 2 == 0, false),
                                        "maximal-matching", {{"seed", seed}, {"ids", "none"}})));
  }
  EXPECT_LT(run_on(generated("gnm:n=4096,m=20000"), "maximal-matching").statistics.rounds,
            3 * 3 * 12);
}

TEST(Registry, AProgramsOwnAlgorithmMayHaveTheNameOfALaterBuiltIn) {
  Registry registry = builtin_algorithms();
  registry.add({.name = "flood", .summary = "mine"});
  EXPECT_EQ(registry.find("flood").summary, "mine");
  EXPECT_THROW(registry.add({.name = "flood"}), std::logic_error);
}

TEST(Chechik, IsValidByTheDefinition) {
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    const Graph graph = small_random_graph(seed, false, seed % 2 == 0, 10);
    const SpannerRequest request{seed % 5 < 3 ? 3.0 : 5.0, static_cast<std::uint32_t>(seed % 3)};
    const Result result = run_on(graph, "chechik",
                                 {{"stretch", request.stretch},
                                  {"faults", std::int64_t{request.faults}},
                                  {"seed", static_cast<std::int64_t>(seed)}});
    ASSERT_TRUE(is_spanner_by_definition(graph, spanner_of(result), request)) << seed;
  }
}

TEST(Chechik, GrowsWithTheFaultsAndRefusesALargeGraphAtOnce) {
  const Graph graph = generated("gnm:n=80,m=2000");
  double before = 0;
  for (const int faults : {0, 1, 2}) {
    const Result result = run_on(graph, "chechik", {{"faults", faults}});
    EXPECT_TRUE(is_valid(result));
    EXPECT_GT(spanner_figure(result, "edges"), before);
    before = spanner_figure(result, "edges");
  }
  EXPECT_LT(before, 0.9 * graph.edge_count());
  EXPECT_THAT([] { run_on(generated("cycle:n=50000"), "chechik"); },
              ::testing::ThrowsMessage<InputError>(::testing::HasSubstr("for small graphs")));
}

}  // namespace
}  // namespace lockstep::testing
