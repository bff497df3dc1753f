#include "lockstep/sim/engine/simulation.hpp"

#include <gmock/gmock.h>

#include <atomic>

#include "lockstep/support/error.hpp"
#include "tests/support/graphs.hpp"

namespace lockstep::testing {
namespace {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

struct Scripted {
  std::function<void(Node&)> step;
};

Statistics run_script(const Graph& graph, const std::function<void(Node&)>& step,
                      SimulationOptions options = {}) {
  const Shard shard({}, graph);
  Simulation simulation(shard, std::move(options));
  simulation.run(Scripted{step});
  return simulation.statistics();
}

TEST(Counting, ABroadcastCountsOnceForEachEdgeOfAStar) {
  const Statistics run = run_script(star_graph(5), [](Node& node) {
    if (node.id() == 0 && node.round() == 0) node.broadcast(Bytes(100));
    if (node.id() != 0 && node.round() == 1) node.send(Port{0}, std::uint16_t{7});
    if (node.round() == 2) node.halt();
  });
  EXPECT_EQ(run.rounds, 2);
  EXPECT_EQ(run.traffic, (Traffic{10, 5 * 100 + 5 * 2, 100}));
  ASSERT_EQ(run.active_rounds.size(), 2);
  EXPECT_EQ(run.active_rounds[0].traffic, (Traffic{5, 500, 100}));
  EXPECT_EQ(run.active_rounds[0].senders, 1);
  EXPECT_EQ(run.active_rounds[1].traffic, (Traffic{5, 10, 2}));
  EXPECT_THAT(run.message_sizes, ElementsAre(SizeClass{8, 5}, SizeClass{16, 0}, SizeClass{32, 0},
                                             SizeClass{64, 0}, SizeClass{128, 5}));
  EXPECT_EQ(run.rounds_at_bandwidth(8), 13 + 1);
}

TEST(Counting, ATokenWalksAPathAndSleepersAreNotVisited) {
  int steps = 0;
  const Statistics run = run_script(generated("path:n=50"), [&](Node& node) {
    ++steps;
    if (node.id() != 0 && node.inbox().empty()) return node.sleep();
    if (node.id() != 49) node.send(Port{node.degree() - 1}, node.id());
    node.halt();
  });
  EXPECT_EQ(run.rounds, 49);
  EXPECT_EQ(run.traffic, (Traffic{49, 49 * 4, 4}));
  EXPECT_EQ(steps, 50 + 49);
}

TEST(Counting, IdleRoundsAreCountedUnderTheirPhaseButNotVisited) {
  const Statistics run = run_script(generated("path:n=3"),
                                    [](Node& node) {
                                      if (node.round() == 0) {
                                        node.begin_phase("wait");
                                        return node.sleep_until(1'000'000'000'000);
                                      }
                                      node.begin_phase("speak");
                                      node.broadcast(ByteView());
                                      node.halt();
                                    },
                                    {.max_rounds = Round{1} << 50});
  EXPECT_EQ(run.rounds, 1'000'000'000'001);
  EXPECT_THAT(run.phases, ElementsAre(PhaseStatistics{"wait", 1'000'000'000'000, 0, {}},
                                      PhaseStatistics{"speak", 1, 1, {4, 0, 0}}));
}

TEST(Counting, AnAlarmThatWasOvertakenAddsNoRounds) {
  const Statistics run = run_script(generated("path:n=2"), [](Node& node) {
    if (node.id() == 1 && node.round() == 0) return node.sleep_until(500);
    if (node.id() == 0) node.broadcast(true);
    node.halt();
  });
  EXPECT_EQ(run.rounds, 1);
}

TEST(Delivery, SendsAndBroadcastsOfAnySizeArriveInPortOrderForOneRound) {
  std::vector<std::size_t> sizes;
  run_script(star_graph(20), [&](Node& node) {
    if (node.id() != 0) {
      const Bytes content(node.id() - 1, static_cast<std::byte>(node.id()));
      node.id() % 2 == 0 ? node.broadcast(content) : node.send(Port{0}, content);
      return node.halt();
    }
    for (const Message message : node.inbox()) {
      EXPECT_EQ(copy_of(message.bytes()),
                Bytes(raw(message.port()), static_cast<std::byte>(raw(message.port()) + 1)));
      sizes.push_back(message.bytes().size());
    }
    if (node.round() == 4) node.halt();
  });
  EXPECT_EQ(sizes.size(), 20);
  EXPECT_TRUE(std::ranges::is_sorted(sizes));
}

TEST(Delivery, AnOldMessageNeverComesBackWhenStampsRepeat) {
  int received = 0;
  run_script(generated("path:n=4"), [&](Node& node) {
    for (const Message message : node.inbox())
      received += message.port() == Port{0} && node.id() == 1 ? 1 : 0;
    if (node.id() == 0 && node.round() < 2)
      node.round() == 0 ? node.broadcast(1) : node.send(Port{0}, 1);
    if (node.id() == 2) node.send(Port{1}, 1);
    if (node.id() == 3) node.broadcast(1);
    if (node.round() == 10'000) node.halt();
  });
  EXPECT_EQ(received, 2);
}

TEST(Delivery, OppositeArcsShareAPortAndKeepTheirWeights) {
  std::vector<double> seen;
  run_script(Graph({3, true, true}, {{0, 1, 5}, {1, 0, 7}, {2, 1, 9}}), [&](Node& node) {
    for (const Port port : node.ports()) {
      for (const Arc arc : {Arc::out, Arc::in}) {
        if (node.id() == 1) seen.push_back(node.has(port, arc) ? node.weight(port, arc) : -1);
      }
    }
    node.halt();
  });
  EXPECT_THAT(seen, ElementsAre(7, 5, -1, 9));
}

TEST(Digest, ChangesWithContentPortAndRound) {
  const auto digest = [](std::uint32_t port, std::uint8_t value, Round when) {
    return run_script(star_graph(2),
                      [=](Node& node) {
                        if (node.id() == 0 && node.round() == when) node.send(Port{port}, value);
                        if (node.round() == 3) node.halt();
                      })
        .digest;
  };
  EXPECT_EQ(digest(0, 1, 0), digest(0, 1, 0));
  EXPECT_NE(digest(0, 1, 0), digest(0, 2, 0));
  EXPECT_NE(digest(0, 1, 0), digest(1, 1, 0));
  EXPECT_NE(digest(0, 1, 0), digest(0, 1, 1));
}

TEST(Violations, NameVertexRoundAndPhase) {
  const auto at_vertex_two = [](const std::function<void(Node&)>& misdeed) {
    return [=] {
      run_script(generated("path:n=4"),
                 [&](Node& node) {
                   node.begin_phase("trial");
                   if (node.id() == 2 && node.round() == 4) misdeed(node);
                 },
                 {.max_rounds = 9, .max_message_bytes = 8});
    };
  };
  const auto says = [](const std::string& place, const std::string& cause) {
    return ThrowsMessage<ModelViolation>(AllOf(HasSubstr(place), HasSubstr(cause)));
  };
  const std::string here = "vertex 2, round 5, phase trial";
  EXPECT_THAT(at_vertex_two([](Node& node) { node.send(Port{2}, 1); }), says(here, "no port 2"));
  EXPECT_THAT(at_vertex_two([](Node& node) { node.sleep_until(4); }), says(here, "cannot sleep"));
  EXPECT_THAT(at_vertex_two([](Node& node) {
                node.broadcast(1);
                node.send(Port{0}, 1);
              }),
              says(here, "two messages"));
  EXPECT_THAT(at_vertex_two([](Node& node) {
                for (const std::uint32_t port : {1, 0, 0}) node.send(Port{port}, 1);
              }),
              says(here, "two messages"));
  EXPECT_THAT(at_vertex_two([](Node& node) { node.send(Port{1}, Bytes(9)); }),
              says("edge 2 -> 3, round 5", "CONGEST"));
  EXPECT_THAT(at_vertex_two([](Node&) {}), says("round 9", "max_rounds = 9"));
  EXPECT_THAT([] { run_script(star_graph(2), [](Node& node) { node.sleep(); }); },
              says("vertex 0 has not halted", "silent"));
}

TEST(Stages, ASecondProgramNeedsTheFirstToEndEverywhereAtOnce) {
  const Shard shard({}, generated("path:n=3"));
  Simulation simulation(shard);
  const Scripted together{
      [](Node& node) { node.round() == 5 ? node.halt() : node.sleep_until(5); }};
  simulation.run(together);
  simulation.run(Scripted{[](Node& node) {
    if (node.round() == node.id()) node.halt();
  }});
  EXPECT_EQ(simulation.statistics().rounds, 5 + 2);
  EXPECT_THROW(simulation.run(together), ModelViolation);
}

std::atomic<int> doublings = 0;

const JobKind doubling_job("test-doubling", [](ByteView input, unsigned /*threads*/) {
  ++doublings;
  return ByteWriter().number(2 * ByteReader(input).number()).take();
});

Protocol<std::uint64_t> double_twice(Node& node) {
  Bytes value = ByteWriter().number(node.id() % 3).take();
  value = co_await compute(node, doubling_job, value);
  value = co_await compute(node, doubling_job, value);
  co_return ByteReader(value).number();
}

TEST(Jobs, TakeNoRoundsAndEachDistinctInputIsSolvedOnce) {
  const Shard shard({}, generated("path:n=6"));
  Simulation simulation(shard, {.threads = 2});
  doublings = 0;
  EXPECT_THAT(simulation.run_protocol(double_twice), ElementsAre(0, 4, 8, 0, 4, 8));
  EXPECT_EQ(simulation.statistics().rounds, 0);
  EXPECT_EQ(doublings, 4);  // 0, 1, 2 and then 4.
}

}  // namespace
}  // namespace lockstep::testing
