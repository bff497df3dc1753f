// What a run says of theorems, and of what its nodes knew.
#include <gmock/gmock.h>

#include "lockstep/algorithms/spanners/problem/request.hpp"
#include "lockstep/algorithms/spanners/spanner_algorithm.hpp"
#include "tests/support/graphs.hpp"
#include "tests/support/runs.hpp"

namespace lockstep::testing {
namespace {

using Quantities = std::vector<std::string>;

experiments::Result whole_result(const std::string& graph, const std::string& algorithm,
                                 const Choices& choices,
                                 const Registry& registry = builtin_algorithms()) {
  const Graph whole = generated(graph);
  const LoadedGraph loaded{Shard({}, whole), VertexNames::numbered(whole.vertex_count())};
  return registry.perform(loaded, settings_with(registry, algorithm, choices), {});
}

TEST(TheoremsBounds, AppearOnlyWhereTheirHypothesesHold) {
  const std::string ratio = "cost over the LP's lower bound";
  const std::vector<std::tuple<std::string, Choices, Quantities>> cases = {
      {"ft2-distributed", {{"faults", 1}}, {"rounds", ratio}},
      {"ft2-distributed", {{"epsilon", 1}, {"schedule", "parallel"}}, {"rounds", ratio}},
      {"ft2-distributed", {{"averaging", "tight"}}, {"rounds"}},
      {"ft2-distributed", {{"radius", 1}}, {}},
      {"ft2-distributed", {{"alpha", 1}}, {}},
      {"ft2-distributed", {{"iterations", 3}}, {}},
      {"ft2-distributed", {{"p", 0.7}}, {}},
      {"ft2-central", {}, {ratio}},
      {"ft2-central", {{"alpha", 2}}, {}},
      {"ft2-lll", {}, {ratio}},
      {"ft2-lll", {{"alpha", 0.5}, {"max_sweeps", 2}}, {}},
      {"ft-conversion", {{"faults", 1}}, {"rounds", "edges"}},
      {"ft-conversion", {{"faults", 1}, {"iterations", 5}}, {}},
      // A sample of 24 vertices at this rate is often over twice its expected size.
      {"ft-conversion", {{"keep_probability", 0.2}, {"base", "greedy"}}, {}},
      {"ft-local-greedy", {}, {"rounds"}},
      {"ft-local-greedy", {{"radius", 1}, {"iterations", 2}}, {}},
      {"padded-decomposition", {}, {"unpadded fraction"}},
      {"miller-peng-xu", {{"radius", 2}}, {}},
      {"derbel",
       {{"refine", true}, {"effort", 0}},
       {"rounds before announcing of derbel alone", "edges of derbel alone"}},
      {"derbel", {{"loss", 0.2}}, {}},
      {"linial-colouring", {{"id_exponent", 6}}, {"highest colour"}},
      {"linial-colouring", {{"id_exponent", 6}, {"crashes", 1}}, {}}};
  for (const auto& [algorithm, choices, expected] : cases) {
    const experiments::Result result = whole_result("rgg:n=24,degree=8", algorithm, choices);
    Quantities found;
    for (const Bound& bound : result.findings.bounds) {
      found.push_back(bound.quantity);
      EXPECT_LE(bound.measured, bound.limit) << algorithm << ": " << bound.quantity;
    }
    EXPECT_EQ(found, expected) << algorithm << ", " << ::testing::PrintToString(choices);
  }
}

TEST(TheoremsBounds, TheRoundsInTheoryAreThoseOfTheRunsSchedule) {
  const auto in_theory = [](const char* schedule) {
    return metric(run_on(generated("cycle:n=256"), "ft2-distributed",
                         {{"schedule", schedule}, {"iterations", 2}, {"radius", 2}}),
                  "rounds_in_theory");
  };
  // With R = 37 an iteration takes 112 rounds, and there are 82.
  EXPECT_EQ(in_theory("parallel"), 112 + 2);
  EXPECT_EQ(in_theory("sequential"), 82 * 112 + 2);
}

TEST(SharedSeed, IsToldWhereCentresUseIt) {
  const auto shares = [](const char* algorithm, const Choices& choices) {
    return whole_result("rgg:n=24,degree=8", algorithm, choices).shares_seed;
  };
  EXPECT_TRUE(shares("auto", {{"effort", 0}}));
  EXPECT_TRUE(shares("ft-local-greedy", {}));
  EXPECT_TRUE(shares("derbel", {{"refine", true}, {"effort", 0}}));
  EXPECT_FALSE(shares("ft2-distributed", {{"iterations", 2}}));
  EXPECT_FALSE(shares("luby-mis", {{"crashes", 2}, {"loss", 0.1}, {"ids", "random"}}));
}

/// The lower end of each edge keeps it, and tells nobody.
void keep_silently(Experiment& experiment) {
  const auto start = [](Node& node) -> Protocol<KeptEdges> {
    KeptEdges kept;
    for (const Port port : node.ports()) {
      if (raw(port) >= node.id()) kept.keep(port);
    }
    co_return kept;
  };
  experiment.set_subgraph(experiment.simulation().run_protocol(start));
}

TEST(RefinementsStart, IsWhatEachNodeKnowsItself) {
  Registry registry = builtin_algorithms();
  std::vector<KeptEdges> handed;
  registry.add(as_algorithm({.name = "silent", .run = [&](Experiment& experiment) {
                               keep_silently(experiment);
                               handed = experiment.kept_edges();
                             }}));
  const experiments::Result result =
      whole_result("complete:n=5", "silent", {{"refine", true}, {"ids", "names"}}, registry);
  EXPECT_TRUE(handed.at(0).has({Port{3}, Arc::out}));
  EXPECT_FALSE(handed.at(4).has({Port{0}, Arc::out}));
  const PhaseStatistics& first = result.statistics.phases.at(0);
  EXPECT_EQ(std::tuple(first.name, first.rounds, first.traffic.messages),
            std::tuple("announce", 1U, 10U));
  EXPECT_EQ(result.check->validity, experiments::Validity::valid);
}

}  // namespace
}  // namespace lockstep::testing
