#include <gmock/gmock.h>

#include "lockstep/algorithms/classic/checkers.hpp"
#include "lockstep/sim/engine/protocol.hpp"
#include "tests/support/graphs.hpp"
#include "tests/support/runs.hpp"

namespace lockstep::testing {
namespace {

using Answers = std::vector<std::optional<std::int64_t>>;
constexpr std::nullopt_t no_answer = std::nullopt;

/// Of these outputs on the path 0-1-2-3.
experiments::Check check_on_path(problems::Checker checker, const Answers& answers) {
  Registry registry;
  const auto run = [&](Experiment& experiment) {
    const auto ids = experiment.simulation().run_protocol([](Node& node) -> Protocol<VertexId> {
      node.broadcast(node.id());
      co_return node.id();
    });
    experiment.report_vertices("out", ids, [&](VertexId id) { return answers[id]; });
  };
  registry.add({.name = "fixed",
                .settings = {SettingSpec::whole("radius", 1, 0, 9, "")},
                .run = run,
                .problem = std::move(checker)});
  const Result outcome = run_on(generated("path:n=4"), "fixed", {{"ids", "names"}}, registry);
  EXPECT_EQ(outcome.statistics.traffic.messages, 6U);
  EXPECT_EQ(outcome.check.value().validity == experiments::Validity::valid,
            outcome.check->reason.empty());
  return *outcome.check;
}

/// The witness against them, or "" if they are right.
std::string witness(problems::Checker checker, const Answers& answers) {
  return check_on_path(std::move(checker), answers).reason;
}

TEST(Checkers, GiveTheVerticesOfTheirWitnessAndNoOtherNumbers) {
  using Vertices = std::vector<VertexId>;
  EXPECT_EQ(check_on_path(problems::colouring("out"), {7, 1, 1, 7}).witness, (Vertices{1, 2}));
  EXPECT_EQ(check_on_path(problems::colouring("out"), {7, 1, 7, 1}).witness, Vertices());
  EXPECT_EQ(check_on_path(problems::bfs("out"), {0, 1, 2, 2}).witness, Vertices{3});
  // "3 is not within 1 hops of its centre 0"
  EXPECT_EQ(check_on_path(problems::decomposition("out"), {0, 0, 2, 0}).witness, (Vertices{0, 3}));
}

TEST(Checkers, Colouring) {
  const auto any = problems::colouring("out");
  EXPECT_EQ(witness(any, {7, 1, 7, 1}), "");
  EXPECT_EQ(witness(any, {7, 1, 1, 7}), "the neighbours 1 and 2 have the same colour");
  EXPECT_EQ(witness(any, {7, 1, 7, no_answer}), "3 has no colour");
  EXPECT_EQ(witness(problems::colouring("out", problems::Palette::max_degree), {2, 1, 2, 1}), "");
  EXPECT_EQ(witness(problems::colouring("out", problems::Palette::degree), {2, 1, 2, 1}),
            "the colour of 0 is not one of 0 to 1");
}

TEST(Checkers, IndependentSet) {
  const auto maximal = problems::independent_set("out");
  EXPECT_EQ(witness(maximal, {1, 0, 0, 1}), "");
  EXPECT_EQ(witness(maximal, {1, 0, 1, 1}), "the neighbours 2 and 3 are both in the set");
  EXPECT_EQ(witness(maximal, {0, 1, 0, 0}), "neither 3 nor any of its neighbours is in the set");
  EXPECT_EQ(witness(problems::independent_set("out", problems::Size::any), {0, 1, 0, 0}), "");
}

TEST(Checkers, Matching) {
  const auto maximal = problems::matching("out");
  EXPECT_EQ(witness(maximal, {no_answer, 2, 1, no_answer}), "");
  EXPECT_EQ(witness(maximal, {1, 0, no_answer, no_answer}),
            "the neighbours 2 and 3 are both unmatched");
  EXPECT_EQ(witness(maximal, {1, 2, 1, no_answer}),
            "0 has the mate 1, but not the other way round");
  EXPECT_EQ(witness(maximal, {3, 2, 1, 0}), "the mate of 0 is not its neighbour");
}

TEST(Checkers, Bfs) {
  const auto bfs = problems::bfs("out");
  EXPECT_EQ(witness(bfs, {0, 1, 2, 3}), "");
  EXPECT_EQ(witness(bfs, {0, 1, 2, 2}),
            "3 has distance 2, where its neighbours give it distance 3");
  EXPECT_EQ(witness(bfs, {1, 2, 3, 4}), "0 has distance 1, where the source has distance 0");
  EXPECT_NE(witness(bfs, {0, 1, no_answer, no_answer}), "");
}

TEST(Checkers, Decomposition) {
  const auto decomposition = problems::decomposition("out");
  EXPECT_EQ(witness(decomposition, {1, 1, 1, 3}), "");
  EXPECT_EQ(witness(decomposition, {1, 1, 1, 1}), "3 is not within 1 hops of its centre 1");
  EXPECT_EQ(witness(decomposition, {1, 1, 1, 9}), "3 is in no cluster");
}

TEST(Checkers, OfOnesOwn) {
  const auto rising = problems::checked_by(
      "rising", [](const problems::Output& output) -> std::optional<std::string> {
        for (const WeightedEdge& edge : output.graph().edges()) {
          if (output.number("out", edge.source) > output.number("out", edge.target))
            return output.name(edge.target) + " falls";
        }
        return std::nullopt;
      });
  EXPECT_EQ(witness(rising, {1, 2, 2, 5}), "");
  EXPECT_EQ(witness(rising, {1, 2, 0, 5}), "2 falls");
}

}  // namespace
}  // namespace lockstep::testing
