#include "lockstep/sim/engine/copies.hpp"

#include <gmock/gmock.h>

#include <set>

#include "lockstep/sim/engine/simulation.hpp"
#include "lockstep/support/error.hpp"
#include "tests/support/chatter.hpp"
#include "tests/support/graphs.hpp"

namespace lockstep::testing {
namespace {

Protocol<std::uint64_t> nested_chatter(Node& node, Schedule schedule) {
  const ProtocolStart<std::uint64_t> start = chatter;
  const std::vector<std::uint64_t> heard = co_await repeat(node, CopyPlan{2, schedule, 6}, start);
  co_return heard[0] * 3 + heard[1];
}

auto run_repeated(const Graph& graph, CopyPlan plan, const ProtocolStart<std::uint64_t>& start) {
  const Shard shard({}, graph);
  Simulation simulation(shard);
  auto results = simulation.run_protocol([&](Node& node) { return repeat(node, plan, start); });
  return std::pair(results, simulation.statistics());
}

TEST(Copies, CannotTellWhichScheduleTheyAreOn) {
  const Graph graph = generated("gnm:n=30,m=70");
  const auto [in_turn, slow] = run_repeated(graph, {5, Schedule::sequential, 7}, chatter);
  const auto [at_once, fast] = run_repeated(graph, {5, Schedule::parallel, 7}, chatter);
  EXPECT_EQ(in_turn, at_once);
  EXPECT_EQ(std::set(in_turn[0].begin(), in_turn[0].end()).size(), 5);
  EXPECT_EQ(slow.rounds, 35);
  EXPECT_EQ(fast.rounds, 7);
  // At once, each message gains a byte for its copy and a byte for its length.
  EXPECT_EQ(fast.traffic.bytes, slow.traffic.bytes + 2 * slow.traffic.messages);
  EXPECT_LT(fast.traffic.messages, slow.traffic.messages);
}

TEST(Copies, Nest) {
  const Graph graph = generated("gnm:n=20,m=50");
  const auto nested = [&](Schedule outer, Schedule inner) {
    return run_repeated(graph, {3, outer, 12},
                        [=](Node& node) { return nested_chatter(node, inner); })
        .first;
  };
  const auto expected = nested(Schedule::sequential, Schedule::sequential);
  EXPECT_EQ(nested(Schedule::parallel, Schedule::parallel), expected);
  EXPECT_EQ(nested(Schedule::sequential, Schedule::parallel), expected);
}

TEST(Copies, MustKeepToTheirDeclaredRounds) {
  for (const Schedule schedule : {Schedule::sequential, Schedule::parallel}) {
    EXPECT_THROW(run_repeated(star_graph(3), {2, schedule, 5}, chatter), ModelViolation);
  }
}

Protocol<std::uint64_t> oversleep(Node& node) {
  co_await next_message(node, 9);
  co_return 1;
}

Protocol<std::uint64_t> halt_midway(Node& node) {
  node.halt();
  co_await next_round(node);
  co_return 1;
}

TEST(Copies, EndAlikeOnEitherSchedule) {
  for (const Schedule schedule : {Schedule::sequential, Schedule::parallel}) {
    EXPECT_THROW(run_repeated(star_graph(3), {2, schedule, 5}, oversleep), ModelViolation);
    EXPECT_THAT(run_repeated(star_graph(3), {2, schedule, 9}, oversleep).first[0],
                ::testing::ElementsAre(1, 1));
    EXPECT_THAT(run_repeated(star_graph(3), {2, schedule, 5}, halt_midway).first[0],
                ::testing::ElementsAre(0, 0));
  }
}

TEST(Copies, ReadMailInPortOrderAtAnyDegree) {
  const Graph hub = star_graph(200);
  EXPECT_EQ(run_repeated(hub, {3, Schedule::sequential, 7}, chatter).first,
            run_repeated(hub, {3, Schedule::parallel, 7}, chatter).first);
}

struct WeightSum {
  double sum = 0;
  void step(Node& node) {
    for (const Message message : node.inbox()) sum += node.weight(message.port());
    node.round() == 0 ? node.broadcast(true) : node.halt();
  }
};

Protocol<double> weigh_even_neighbours(Node& node) {
  double sum = -1;
  const CopyFactory make = [&](std::uint32_t /*index*/) -> std::unique_ptr<Copy> {
    if (node.id() % 2 != 0) return nullptr;
    return make_copy(WeightSum(), [&](const WeightSum& done, const Copy&) { sum = done.sum; });
  };
  co_await run_copies(node, CopyPlan{1, Schedule::parallel, 1, true}, make);
  co_return sum;
}

TEST(Copies, AnInducedOneSeesOnlyThoseWhoTakePart) {
  const Shard shard({}, Graph({5, false, true}, {{0, 1, 1}, {0, 2, 2}, {0, 3, 4}, {0, 4, 8}}));
  Simulation simulation(shard);
  EXPECT_THAT(simulation.run_protocol(weigh_even_neighbours),
              ::testing::ElementsAre(10, -1, 2, -1, 8));
  EXPECT_EQ(simulation.statistics().rounds, 2);
}

}  // namespace
}  // namespace lockstep::testing
