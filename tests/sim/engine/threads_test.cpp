// A rank steps its nodes on several threads, and nothing shows it.
#include <gmock/gmock.h>

#include "lockstep/sim/engine/copies.hpp"
#include "lockstep/sim/engine/simulation.hpp"
#include "lockstep/support/error.hpp"
#include "tests/support/chatter.hpp"
#include "tests/support/graphs.hpp"

namespace lockstep::testing {
namespace {

const JobKind reversing_job("test-reversing", [](ByteView input, unsigned /*threads*/) {
  return Bytes(input.rbegin(), input.rend());
});

/// Reads its mail only after a job, while other copies have already sent theirs.
Protocol<std::uint64_t> chatter_around_a_job(Node& node) {
  const std::uint64_t heard = co_await chatter(node);
  node.begin_phase(heard % 2 == 0 ? "even" : "odd");
  std::uint64_t result = heard;
  if (heard % 3 == 0) {
    Bytes input = ByteWriter().plain(heard).take();
    const Bytes reversed = co_await compute(node, reversing_job, std::move(input));
    result = detail::hash64(reversed);
  }
  for (const Message message : node.inbox()) result = detail::hash64(message.bytes(), result);
  const Bytes content(result % 20, static_cast<std::byte>(result));
  node.broadcast(content);
  co_await next_round(node);
  for (const Message message : node.inbox()) result = detail::hash64(message.bytes(), result);
  co_return result;
}

TEST(Threads, GiveTheSameResultsAndCountsForProtocols) {
  const Shard shard({}, generated("gnm:n=1500,m=4000"));
  const ProtocolStart<std::uint64_t> start = chatter_around_a_job;
  for (const Schedule schedule : {Schedule::sequential, Schedule::parallel}) {
    const auto run = [&](unsigned threads) {
      Simulation simulation(shard, {.threads = threads});
      const CopyPlan plan{3, schedule, 7};
      auto results = simulation.run_protocol([&](Node& node) { return repeat(node, plan, start); });
      return std::pair(results, simulation.statistics());
    };
    const auto alone = run(1);
    for (const unsigned threads : {2, 5}) EXPECT_TRUE(run(threads) == alone) << threads;
  }
}

struct MixingProgram {
  std::uint64_t sum = 0;

  void step(Node& node) {
    for (const Message message : node.inbox()) sum = 3 * sum + message.as<std::uint64_t>();
    if (node.round() == 5) return node.halt();
    if (node.round() == 2) return node.broadcast(sum);
    for (const Port port : node.ports()) node.send(port, sum + node.id() + raw(port));
  }
};

TEST(Threads, GiveTheSameResultsAndCountsForStepPrograms) {
  const Shard shard({}, generated("gnm:n=9000,m=40000"));
  const auto run = [&](unsigned threads) {
    Simulation simulation(shard, {.threads = threads});
    std::vector<std::uint64_t> sums;
    for (const MixingProgram& node : simulation.run(MixingProgram())) sums.push_back(node.sum);
    return std::pair(sums, simulation.statistics());
  };
  EXPECT_TRUE(run(3) == run(1));
}

Protocol<int> fail_from_700_on(Node& node) {
  if (node.id() >= 700) throw ModelViolation("too high");
  co_return 0;
}

TEST(Threads, ReportTheFailureOfTheLowestVertex) {
  const Shard shard({}, generated("cycle:n=2000"));
  EXPECT_THAT([&] { Simulation(shard, {.threads = 4}).run_protocol(fail_from_700_on); },
              ::testing::ThrowsMessage<ModelViolation>(::testing::StartsWith("vertex 700,")));
}

}  // namespace
}  // namespace lockstep::testing
