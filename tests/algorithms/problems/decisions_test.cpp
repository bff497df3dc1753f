// A call of decide() counts only where the output is seen to stay.
#include <gmock/gmock.h>

#include "lockstep/algorithms/spanners/problem/request.hpp"
#include "lockstep/support/error.hpp"
#include "tests/support/graphs.hpp"
#include "tests/support/runs.hpp"

namespace lockstep::testing {
namespace {

experiments::Decisions decisions_on_path(const std::function<void(Experiment&)>& run,
                                         const Choices& choices = {{"ids", "names"}}) {
  Registry registry;
  registry.add({.name = "own", .run = run});
  const LoadedGraph path{Shard({}, generated("path:n=4")), VertexNames::numbered(4)};
  return registry.perform(path, settings_with(registry, "own", choices), {}).decided.value();
}

/// Learns the highest ID in the first three of its six rounds.
struct HighestId {
  Round decides_after = 0;
  VertexId highest = 0;

  void step(Node& node) {
    if (node.round() == decides_after) node.decide();
    highest = std::max(highest, node.id());
    for (const Message message : node.inbox()) highest = std::max(highest, message.as<VertexId>());
    node.round() < 6 ? node.broadcast(highest) : node.halt();
  }
};

auto changed_at(const char* place) {
  return ::testing::ThrowsMessage<ModelViolation>(::testing::StartsWith(
      std::string(place) + ": the node called decide(), and its output changed"));
}

TEST(Decisions, OfAStepProgramAreComparedWithItsStateAfterThatRound) {
  const auto of_vertices = [](Round round, const Choices& choices) {
    return decisions_on_path(
        [=](Experiment& experiment) {
          experiment.report_vertices("highest", experiment.simulation().run(HighestId{round}),
                                     &HighestId::highest);
        },
        choices);
  };
  EXPECT_EQ(of_vertices(3, {{"ids", "names"}}).mean, 3);
  EXPECT_THAT([&] { of_vertices(2, {{"ids", "names"}}); }, changed_at("vertex 0, round 3"));
  EXPECT_THAT([&] { of_vertices(2, {{"ids", "reversed"}}); }, changed_at("vertex 3, round 3"));
  // What a vertex did before it crashed is no output.
  EXPECT_EQ(of_vertices(2, {{"ids", "names"}, {"crash_vertices", "0@5"}}).mean, 2);

  const auto of_edges = [](Experiment& experiment) {
    experiment.report_edges("highest", experiment.simulation().run(HighestId{0}),
                            [](const HighestId& node, Port) { return node.highest; });
  };
  EXPECT_THAT([&] { decisions_on_path(of_edges); }, changed_at("vertex 0, round 1"));
}

TEST(Decisions, DoNotCountIfAnOutputCannotBeCompared) {
  const experiments::Decisions decided = decisions_on_path([](Experiment& experiment) {
    const std::vector<HighestId> nodes = experiment.simulation().run(HighestId{0});
    experiment.report_vertices("constant", nodes, &HighestId::decides_after);
    std::vector<VertexId> copied(nodes.size());
    std::ranges::transform(nodes, copied.begin(), &HighestId::highest);
    experiment.report_vertices("highest", copied, std::identity());
  });
  EXPECT_EQ(decided.mean, 6);
  EXPECT_EQ(decided.unconfirmed, 4U);
}

TEST(Decisions, OfAProtocolAreComparedWithWhatItReturns) {
  const auto of_protocol = [](const std::function<void(Node&)>& decide) {
    const auto start = [&](Node& node) -> Protocol<std::uint64_t> {
      decide(node);
      co_await idle_until(node, 5);
      co_return node.degree();
    };
    return decisions_on_path([&](Experiment& experiment) {
      experiment.report_vertices("degree", experiment.simulation().run_protocol(start),
                                 std::identity());
    });
  };
  EXPECT_EQ(of_protocol([](Node& node) { node.decide(node.degree()); }).mean, 0);
  EXPECT_THAT([&] { of_protocol([](Node& node) { node.decide(1); }); },
              changed_at("vertex 1, round 1"));
  EXPECT_EQ(of_protocol([](Node& node) { node.decide(); }).mean, 5);
}

}  // namespace
}  // namespace lockstep::testing
