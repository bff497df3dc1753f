// What nodes are told, and when they decide.
#include <gmock/gmock.h>

#include <set>

#include "lockstep/algorithms/classic/checkers.hpp"
#include "lockstep/sim/engine/protocol.hpp"
#include "tests/support/graphs.hpp"
#include "tests/support/runs.hpp"

namespace lockstep::testing {
namespace {

/// Runs a protocol that returns a whole number, which becomes the output "out".
template <class Start>
Result run_protocol_on(const std::string& graph, Start start, const Choices& choices,
                       const problems::Checker& checker = nullptr) {
  Registry registry;
  const auto run = [&](Experiment& experiment) {
    experiment.report_vertices("out", experiment.simulation().run_protocol(start),
                               [](auto value) { return static_cast<std::int64_t>(value); });
  };
  registry.add({.name = "own", .run = run, .problem = checker});
  return run_on(generated(graph), "own", choices, registry);
}

std::size_t distinct_outputs(const Result& outcome) {
  const auto& values = outcome.findings.columns.at(0).values;
  return std::set(values.begin(), values.end()).size();
}

/// Whatever a deterministic node can do in ten rounds is a function of this view.
Protocol<std::uint64_t> view_without_ids(Node& node) {
  std::uint64_t view = node.degree();
  for (int round = 0; round < 10; ++round) {
    for (const Port port : node.ports()) node.send(port, view * 31 + raw(port));
    co_await next_round(node);
    for (const Message message : node.inbox())
      view = view * 1'000'003 + message.as<std::uint64_t>();
  }
  co_return view;
}

TEST(Anonymity, NothingBreaksSymmetryOnACycleWithSymmetricPorts) {
  const auto views = [](const char* ports) {
    return distinct_outputs(
        run_protocol_on("cycle:n=12", view_without_ids, {{"ids", "none"}, {"ports", ports}}));
  };
  EXPECT_EQ(views("cyclic"), 1U);
  EXPECT_EQ(views("sorted"), 12U);
}

TEST(Anonymity, AskingForWhatWasNotToldIsAViolation) {
  const auto refused = [](auto ask, const Choices& choices, const char* words) {
    const auto start = [&](Node& node) -> Protocol<std::uint64_t> { co_return ask(node); };
    EXPECT_THAT([&] { run_protocol_on("cycle:n=4", start, choices); },
                ::testing::ThrowsMessage<std::exception>(::testing::HasSubstr(words)));
  };
  refused([](Node& node) { return node.id(); }, {{"ids", "none"}}, "ids");
  refused([](Node& node) { return node.identifier(); }, {{"ids", "none"}}, "ids");
  refused([](Node& node) { return node.max_degree(); }, {}, "knows_max_degree");
  refused([](Node& node) { return node.input("x").size(); }, {}, "input");
}

/// A node joins once no undecided neighbour has a lower ID.
Protocol<bool> greedy_set(Node& node) {
  for (bool beaten = true; beaten;) {
    node.broadcast(node.id());
    co_await next_round(node);
    beaten = false;
    for (const Message message : node.inbox()) beaten |= message.as<VertexId>() < node.id();
    if (!beaten) break;
    co_await next_round(node);
    if (node.inbox().begin() != node.inbox().end()) co_return false;
  }
  node.broadcast(node.id());
  co_return true;
}

TEST(Ids, InRandomOrderEndTheLongChainsOfGreedy) {
  const auto rounds = [](const char* ids) {
    const Result outcome = run_protocol_on("cycle:n=1000", greedy_set, {{"ids", ids}},
                                           problems::independent_set("out"));
    EXPECT_EQ(outcome.check.value().validity, experiments::Validity::valid) << ids;
    return outcome.statistics.rounds;
  };
  EXPECT_GE(rounds("names"), 998U);
  EXPECT_GE(rounds("reversed"), 998U);
  EXPECT_LE(rounds("random"), 12U);
}

TEST(Ids, IdentifiersAreDistinctAndFillTheirSpace) {
  const Result outcome = run_protocol_on(
      "path:n=100", [](Node& node) -> Protocol<std::uint64_t> { co_return node.identifier(); },
      {{"ids", "random"}, {"id_exponent", 3}});
  EXPECT_EQ(distinct_outputs(outcome), 100U);
  EXPECT_THAT(std::ranges::max(outcome.findings.columns[0].values).value(),
              ::testing::AllOf(::testing::Gt(900'000), ::testing::Lt(1'000'000)));
}

TEST(Decisions, AreTimedForEachVertex) {
  const auto start = [](Node& node) -> Protocol<std::uint32_t> {
    co_await idle_until(node, node.id() * node.id() + 1);
    if (node.id() != 0) node.decide(node.max_degree());
    co_await idle_until(node, 20);
    co_return node.max_degree();
  };
  const Result outcome = run_protocol_on("path:n=4", start, {{"knows_max_degree", true}});
  // Rounds 20, 2, 5 and 10.
  EXPECT_EQ(outcome.decided.value().mean, 9.25);
  EXPECT_EQ(outcome.decided->median, 7.5);
  EXPECT_EQ(outcome.decided->max, 20U);
  EXPECT_THAT(outcome.findings.columns[0].values, ::testing::Each(2));
}

}  // namespace
}  // namespace lockstep::testing
