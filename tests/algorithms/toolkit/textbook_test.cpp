#include <gmock/gmock.h>

#include <bit>

#include "lockstep/algorithms/classic/checkers.hpp"
#include "lockstep/graph/generators/generator.hpp"
#include "lockstep/sim/shard/spanning_forest.hpp"
#include "lockstep/support/error.hpp"
#include "tests/support/graphs.hpp"
#include "tests/support/runs.hpp"

namespace lockstep::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

/// Under random IDs and ports. It must pass its checker, and keep to every bound that it shows.
Result checked_run(const Graph& graph, const std::string& algorithm, Choices choices = {}) {
  choices.emplace_back("ports", "random");
  Result result = run_on(graph, algorithm, choices);
  EXPECT_TRUE(is_valid(result)) << result.check.value().reason;
  for (const Bound& bound : result.findings.bounds)
    EXPECT_LE(bound.measured, bound.limit) << bound.source;
  return result;
}

template <class Test>
void on_every_family(Test test) {
  for (const std::string& spec : small_families()) {
    SCOPED_TRACE(spec);
    test(generated(spec));
  }
  for (std::uint64_t seed = 0; seed < 25; ++seed) {
    SCOPED_TRACE(seed);
    test(small_random_graph(seed, false, true, 10));
  }
}

TEST(Textbook, IsTriedOnEveryFamily) {
  for (const GeneratorHelp& family : generator_help())
    EXPECT_THAT(small_families(), ::testing::Contains(::testing::StartsWith(family.name + ":")));
}

TEST(ColeVishkin, TakesLogStarRoundsOnAllThatIsOriented) {
  for (const std::string family : {"cycle:", "path:", "tree:", "tree:random=true,"}) {
    for (const int n : {3, 4, 7, 17, 300}) {
      for (const double exponent : {1.0, 9.0}) {
        const Graph graph = generated(family + "oriented=true,n=" + std::to_string(n));
        const Result run = checked_run(graph, "cole-vishkin", {{"id_exponent", exponent}});
        EXPECT_EQ(run.findings.bounds.size(), 1);
        EXPECT_LE(run.statistics.rounds, 4 + 6);
      }
    }
  }
  checked_run(Graph({1}, {}), "cole-vishkin");
  checked_run(Graph({9, true}, {{0, 1}, {1, 0}, {2, 1}}), "cole-vishkin");
}

TEST(ColeVishkin, SaysHowToGiveItParents) {
  const Graph downwards({4, true}, {{0, 1}, {0, 2}, {2, 3}});
  EXPECT_THAT([&] { run_on(downwards, "cole-vishkin"); },
              ThrowsMessage<InputError>(HasSubstr("arcs_to=children")));
  checked_run(downwards, "cole-vishkin", {{"arcs_to", "children"}});
  EXPECT_THAT([] { run_on(generated("cycle:n=5"), "cole-vishkin"); },
              ThrowsMessage<InputError>(HasSubstr("oriented=true")));
}

TEST(DeltaColouring, IsLinearInTheDegreeAndDrawsNothing) {
  on_every_family([](const Graph& graph) {
    const Round degree = max_degree(Shard({}, graph));
    for (const double exponent : {1.0, 5.0}) {
      const Result run = checked_run(graph, "delta-colouring", {{"id_exponent", exponent}});
      // Linial's last prime is at most about 4 D, and he takes at most 5 rounds on 64 bits.
      EXPECT_LE(run.statistics.rounds, 6 * degree + 5 + 6);
    }
  });
  const auto digest = [](int seed) {
    const Choices choices = {{"ids", "reversed"}, {"seed", seed}};
    return run_on(generated("gnm:n=90,m=200"), "delta-colouring", choices).digest;
  };
  EXPECT_EQ(digest(1), digest(2));
}

TEST(GhaffariMis, DecidesInRoundsThatFollowTheDegree) {
  on_every_family([](const Graph& graph) {
    const Result run = checked_run(graph, "ghaffari-mis", {{"ids", "none"}});
    const auto log_degree = static_cast<double>(std::bit_width(max_degree(Shard({}, graph))));
    const auto log_n = static_cast<double>(std::bit_width(graph.vertex_count()));
    EXPECT_LE(run.decided.value().median, 4 * (log_degree + 1));
    EXPECT_LE(run.statistics.rounds, 4 * (log_degree + log_n + 3));
  });
  const auto mean_at = [](const std::string& n) {
    return run_on(generated("regular:degree=6,n=" + n), "ghaffari-mis").decided.value().mean;
  };
  EXPECT_NEAR(mean_at("16000") / mean_at("1000"), 1, 0.1);
}

TEST(Mst, IsMinimumInCongestWithTiesOrWithout) {
  const auto is_minimum = [](const Graph& graph) {
    const Result run = checked_run(graph, "mst", {{"model", "congest"}});
    EXPECT_EQ(run.findings.bounds.size(), 1);
    EXPECT_EQ(metric(run, "tree_weight"), detail::spanning_forest_weight(Shard({}, graph)));
    EXPECT_EQ(metric(run, "tree_edges"), run.subgraph.value().edge_count());
  };
  on_every_family([&](const Graph& graph) {
    if (graph.directed()) {
      EXPECT_THROW(run_on(graph, "mst"), InputError);
    } else {
      is_minimum(graph);
    }
  });
  for (const std::string& spec : small_families()) {
    if (!spec.starts_with("gadget")) is_minimum(generated(spec + ",weights=0.5..9.5"));
  }
}

TEST(DominatingSet, KeepsToThePapersBounds) {
  on_every_family([](const Graph& graph) {
    const Result run = checked_run(graph, "dominating-set", {{"schedule", "parallel"}});
    EXPECT_EQ(run.findings.bounds.size(), 2);
    EXPECT_EQ(run.statistics.rounds, 3 * run.settings.whole("radius") + 4);
    EXPECT_LE(metric(run, "size_lower_bound"), metric(run, "set_size"));
  });
}

TEST(DominatingSet, ItsFractionsCoverAllWhateverTheSettings) {
  const Graph graph = generated("torus:rows=10,cols=10");
  for (const int iterations : {1, 3}) {
    const Choices choices = {{"iterations", iterations}, {"radius", 3}};
    const Result run = checked_run(graph, "dominating-set", choices);
    EXPECT_EQ(run.statistics.rounds, iterations * 10 + 3);
    const auto& x = run.findings.columns.at(1).reals;
    std::vector<double> cover;
    cover.reserve(x.size());
    for (const auto& own : x) cover.push_back(own.value());
    for (const WeightedEdge& edge : graph.edges()) {
      cover[edge.source] += x[edge.target].value();
      cover[edge.target] += x[edge.source].value();
    }
    EXPECT_GE(std::ranges::min(cover), 1 - 1e-9);
    // A fifth of this torus dominates it exactly once.
    EXPECT_LE(metric(run, "size_lower_bound"), 20);
  }
}

TEST(TextbookCheckers, FindWhatIsWrong) {
  const Graph graph({4, false, true}, {{0, 1, 1}, {1, 2, 1}, {0, 2, 2}, {2, 3, 5}});
  const auto witness = [&](const problems::Checker& checker, const std::set<Edge>& marked) {
    Registry registry;
    const auto run = [&](Experiment& experiment) {
      experiment.simulation();
      const std::vector<VertexId> ids = {0, 1, 2, 3};
      experiment.report_edges("in_tree", ids, [&](VertexId id, Port port) {
        const VertexId other = experiment.graph().neighbours(LocalIndex{id})[raw(port)];
        return marked.count({std::min(id, other), std::max(id, other)});
      });
      experiment.report_vertices("in_set", ids, [&](VertexId id) {
        return marked.count({id, id});
      });
      experiment.report_vertices("colour", ids, std::identity());
    };
    registry.add({.name = "given", .run = run, .problem = checker});
    return run_on(graph, "given", {{"ids", "names"}}, registry).check.value().reason;
  };
  const problems::Checker forest = problems::minimum_spanning_forest();
  EXPECT_EQ(witness(forest, {{0, 1}, {1, 2}, {2, 3}}), "");
  EXPECT_THAT(witness(forest, {{0, 1}, {0, 2}, {2, 3}}), HasSubstr("(1, 2) is left out"));
  EXPECT_THAT(witness(forest, {{0, 1}, {1, 2}}), HasSubstr("(2, 3) is left out"));
  EXPECT_THAT(witness(forest, {{0, 1}, {1, 2}, {0, 2}, {2, 3}}),
              HasSubstr("(0, 2) is the heaviest"));
  EXPECT_EQ(witness(problems::dominating_set(), {{2, 2}}), "");
  EXPECT_THAT(witness(problems::dominating_set(), {{0, 0}}), HasSubstr("neither 3 nor"));
  EXPECT_EQ(witness(problems::colouring("colour", 4), {}), "");
  EXPECT_THAT(witness(problems::colouring("colour", 3), {}), HasSubstr("3 is not one of 0 to 2"));
}

}  // namespace
}  // namespace lockstep::testing
