// Crashes and loss, against counts worked out by hand on the path 0 - 1 - 2 - 3 - 4.
#include <gmock/gmock.h>

#include <numeric>

#include "lockstep/sim/engine/simulation.hpp"
#include "lockstep/support/error.hpp"
#include "tests/support/graphs.hpp"

namespace lockstep::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

/// Broadcasts in so many rounds, and counts what it hears.
struct Chatter {
  Round rounds = 0;
  int heard = 0;

  void step(Node& node) {
    for ([[maybe_unused]] const Message message : node.inbox()) ++heard;
    node.round() == rounds ? node.halt() : node.broadcast(true);
  }
};

/// Passes a token from vertex 0 up the path, and waits for it for ever.
struct Relay {
  void step(Node& node) const {
    if (node.id() != 0 && node.inbox().empty()) return node.sleep();
    if (node.id() + 1 != node.vertex_count()) node.send(Port{node.degree() - 1}, true);
    node.halt();
  }
};

class FaultsOnAPath : public ::testing::Test {
 protected:
  Simulation& under(faults::Plan plan, std::optional<Round> max_rounds = {}) {
    return simulation_.emplace(
        path_, SimulationOptions{.max_rounds = max_rounds, .faults = std::move(plan)});
  }

  static std::vector<int> heard_by(const std::vector<Chatter>& nodes) {
    std::vector<int> heard(nodes.size());
    std::ranges::transform(nodes, heard.begin(), &Chatter::heard);
    return heard;
  }

 private:
  Shard path_{{}, generated("path:n=5")};
  std::optional<Simulation> simulation_;
};

TEST_F(FaultsOnAPath, ACrashedVertexSendsUpToItsRoundAndReadsNoMore) {
  Simulation& simulation = under({{{2, 1}}});
  EXPECT_THAT(heard_by(simulation.run(Chatter{3})), ElementsAre(3, 4, 0, 4, 3));
  EXPECT_EQ(simulation.statistics().rounds, 3);
  EXPECT_EQ(simulation.statistics().traffic.messages, 8 + 6 + 6);
  const faults::Toll toll = simulation.toll();
  EXPECT_THAT(toll.crashed, ElementsAre(faults::Crash{2, 1}));
  EXPECT_EQ(toll.messages_to_crashed, 2 * 3);
  EXPECT_EQ(toll.lost_messages + toll.stalled_vertices, 0);
  EXPECT_FALSE(simulation.has_finished(LocalIndex{2}));
  EXPECT_TRUE(simulation.has_finished(LocalIndex{3}));
}

TEST_F(FaultsOnAPath, ACrashAfterTheEndNeverHappens) {
  Simulation& simulation = under({{{2, 4}}});
  EXPECT_THAT(heard_by(simulation.run(Chatter{3})), ElementsAre(3, 6, 6, 6, 3));
  EXPECT_TRUE(simulation.toll().crashed.empty());
}

TEST_F(FaultsOnAPath, LostMessagesAreCountedAsSent) {
  Simulation& all_lost = under({.loss = 1});
  EXPECT_THAT(heard_by(all_lost.run(Chatter{3})), ElementsAre(0, 0, 0, 0, 0));
  EXPECT_EQ(all_lost.statistics().traffic.messages, 24);
  EXPECT_EQ(all_lost.toll().lost_messages, 24);

  Simulation& some_lost = under({.loss = 0.25});
  const std::vector<int> heard = heard_by(some_lost.run(Chatter{5000}));
  EXPECT_EQ(std::reduce(heard.begin(), heard.end()) + some_lost.toll().lost_messages, 40'000);
  // Five standard deviations.
  EXPECT_NEAR(static_cast<double>(some_lost.toll().lost_messages), 10'000, 433);
}

TEST_F(FaultsOnAPath, SilenceIsAStallThatKeepsItsCounts) {
  Simulation& simulation = under({{{3, 0}}});
  simulation.run(Relay());
  EXPECT_EQ(simulation.statistics().rounds, 3);
  EXPECT_EQ(simulation.statistics().traffic.messages, 3);
  EXPECT_EQ(simulation.toll().stalled_vertices, 1);
  EXPECT_THAT(simulation.toll().stall,
              HasSubstr("silent, and nodes still wait for a message; vertex 4"));

  simulation.run(Chatter{3});
  EXPECT_EQ(simulation.statistics().traffic.messages, 3);
  EXPECT_EQ(simulation.toll().stalled_vertices, 4);
}

TEST_F(FaultsOnAPath, ARunWithoutEndIsGivenUpSoon) {
  Simulation& simulation = under({{{0, 0}}});
  simulation.run(Chatter{~Round{0}});
  EXPECT_THAT(simulation.toll().stall, HasSubstr("max_rounds = 10050"));
}

TEST_F(FaultsOnAPath, ANodeThatThrowsGivesUpAndTheOthersGoOn) {
  Simulation& simulation = under({{{0, 0}}});
  simulation.run_protocol([](Node& node) -> Protocol<bool> {
    for (int round = 0; round < 2; ++round) {
      node.broadcast(true);
      co_await next_round(node);
      if (node.id() == 1) throw std::runtime_error("a neighbour is missing");
    }
    co_return true;
  });
  EXPECT_EQ(simulation.statistics().traffic.messages, 7 + 5);
  EXPECT_EQ(simulation.toll().stall,
            "the program of vertex 1 gave up in round 2: a neighbour is missing");
}

TEST_F(FaultsOnAPath, ACrashedVertexStaysDownInTheNextProgram) {
  Simulation& simulation = under({{{4, 1}}});
  simulation.run(Chatter{2});
  EXPECT_THAT(heard_by(simulation.run(Chatter{1})), ElementsAre(1, 2, 2, 1, 0));
  EXPECT_EQ(simulation.toll().stalled_vertices, 0);
}

}  // namespace
}  // namespace lockstep::testing
