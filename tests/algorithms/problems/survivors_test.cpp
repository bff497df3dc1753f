// Under faults every shipped program ends in an outcome, and checkers judge the survivors.
#include <gmock/gmock.h>

#include "lockstep/algorithms/classic/checkers.hpp"
#include "lockstep/algorithms/spanners/problem/request.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/graphs.hpp"
#include "tests/support/runs.hpp"

namespace lockstep::testing {
namespace {

using experiments::Result;
using experiments::Validity;

Result result_on(const Graph& graph, const std::string& algorithm, const Choices& choices,
                 const Registry& registry = builtin_algorithms()) {
  const LoadedGraph loaded{Shard({}, graph), VertexNames::numbered(graph.vertex_count())};
  return registry.perform(loaded, settings_with(registry, algorithm, choices), {});
}

const std::vector<std::pair<std::string, Choices>> networked_algorithms = {
    {"auto", {{"effort", 0.01}}},
    {"auto", {{"effort", 0.01}, {"stretch", 2}, {"early_finish", false}}},
    {"ft2-distributed", {{"iterations", 4}, {"averaging", "tight"}}},
    {"ft2-distributed",
     {{"iterations", 4},
      {"averaging", "tight"},
      {"schedule", "parallel"},
      {"decomposition", "miller-peng-xu"}}},
    {"censor-hillel-dory", {}},
    {"derbel", {{"knows_n", false}}},
    {"derbel", {{"refine", true}, {"effort", 0.01}}},
    {"baswana-sen", {}},
    {"elkin-neiman", {}},
    {"ft-conversion", {{"schedule", "parallel"}}},
    {"ft-local-greedy", {}},
    {"padded-decomposition", {{"members", true}}},
    {"miller-peng-xu", {}},
    {"bfs", {}},
    {"flood", {}},
    {"luby-mis", {}},
    {"maximal-matching", {}},
    {"linial-colouring", {{"id_exponent", 3}}}};

TEST(Survivors, AreServedByEveryAlgorithmIfTheOthersNeverSpoke) {
  const Graph graph = generated("rgg:n=40,degree=9");
  for (auto [algorithm, choices] : networked_algorithms) {
    choices.emplace_back("crashes", 5);
    const Result result = result_on(graph, algorithm, choices);
    ASSERT_FALSE(result.has_stalled()) << algorithm << ": " << result.toll->stall;
    EXPECT_EQ(result.toll->crashed.size(), 5);
    EXPECT_EQ(result.check->validity, Validity::valid) << algorithm << ": " << result.check->reason;
  }
}

TEST(Survivors, AnyFaultsEndInAnOutcomeAndTheSpannersVerdictIsRight) {
  int invalid_spanners = 0;
  for (std::int64_t seed = 0; seed < 24; ++seed) {
    const Graph graph = generated("gnm:n=12,m=34,seed=" + std::to_string(seed));
    for (auto [algorithm, choices] : networked_algorithms) {
      choices.insert(choices.end(), {{"seed", seed},
                                     {"crashes", seed % 3},
                                     {"crash_round", seed % 2 == 0 ? "0..6" : "0..150"},
                                     {"loss", std::array{0.003, 0.03, 0.3, 1.0}[seed % 4]},
                                     {"max_rounds", 3000}});
      const Result result = result_on(graph, algorithm, choices);
      ASSERT_NE(result.has_stalled(), result.check.has_value()) << algorithm;
      if (!result.subgraph) continue;
      const Graph survivors =
          gather_graph(faults::between_survivors(Shard({}, graph), *result.toll));
      const bool is_spanner = is_spanner_by_definition(survivors, gather_graph(*result.subgraph),
                                                       request_from(result.settings));
      EXPECT_EQ(result.check->validity == Validity::valid, is_spanner)
          << algorithm << ", seed " << seed;
      invalid_spanners += is_spanner ? 0 : 1;
    }
  }
  EXPECT_GT(invalid_spanners, 0);
}

/// The verdict on given outputs of the path 0 - 1 - 2 - 3, whose vertex 1 has crashed.
experiments::Check verdict_without_one(const problems::Checker& checker,
                                       const std::vector<std::optional<int>>& outputs) {
  struct Idle {
    static void step(Node& node) { node.halt(); }
  };
  Registry registry;
  registry.add({.name = "given",
                .run =
                    [&](Experiment& experiment) {
                      experiment.simulation().run(Idle());
                      experiment.report_vertices("x", outputs, std::identity(),
                                                 VertexColumn::Kind::vertex);
                    },
                .problem = checker});
  return result_on(generated("path:n=4"), "given", {{"crash_vertices", "1"}, {"ids", "names"}},
                   registry)
      .check.value();
}

TEST(Survivors, AreJudgedOnTheGraphThatIsLeft) {
  const auto passes = [](const problems::Checker& checker,
                         const std::vector<std::optional<int>>& outputs) {
    return verdict_without_one(checker, outputs).validity == Validity::valid;
  };
  EXPECT_TRUE(passes(problems::colouring("x"), {0, 0, 0, 1}));
  EXPECT_FALSE(passes(problems::colouring("x"), {0, 1, 0, 0}));
  EXPECT_TRUE(passes(problems::independent_set("x"), {1, 1, 1, 0}));
  EXPECT_FALSE(passes(problems::independent_set("x"), {0, 1, 0, 1}));
  EXPECT_TRUE(passes(problems::matching("x"), {1, 0, 3, 2}));
  EXPECT_FALSE(passes(problems::matching("x"), {{}, 2, 1, {}}));
  EXPECT_TRUE(passes(problems::bfs("x"), {0, 1, {}, {}}));
  EXPECT_FALSE(passes(problems::bfs("x"), {0, 1, 2, 3}));
  EXPECT_TRUE(passes(problems::decomposition("x"), {0, 0, 3, 3}));
  EXPECT_FALSE(passes(problems::decomposition("x"), {0, 0, 0, 3}));
  const auto describe = [](const problems::Output& output) {
    return output.name(1) + " " + std::to_string(output.graph().vertex_count()) + " " +
           output.name(static_cast<VertexId>(output.number("x", 1).value()));
  };
  EXPECT_EQ(verdict_without_one(problems::checked_by("own", describe), {0, 1, 3, 2}).reason,
            "2 3 3");
}

}  // namespace
}  // namespace lockstep::testing
