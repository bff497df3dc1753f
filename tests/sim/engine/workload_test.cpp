#include <gmock/gmock.h>

#include <map>
#include <set>

#include "lockstep/sim/engine/simulation.hpp"
#include "tests/support/graphs.hpp"

namespace lockstep::testing {
namespace {

struct Stepping {
  std::function<void(Node&)> step;
};

Statistics work_of(const Graph& graph, const std::function<void(Node&)>& step,
                   SimulationOptions options = {}) {
  const Shard shard({}, graph);
  Simulation simulation(shard, std::move(options));
  simulation.run(Stepping{step});
  return simulation.statistics();
}

void pass_token(Node& node) {
  if (node.id() != 0 && node.inbox().empty()) return node.sleep();
  if (node.id() != 4) node.send(Port{node.degree() - 1}, Bytes(10 * std::size_t{node.id() + 1}));
  node.halt();
}

TEST(Workload, OfATokenOnAPath) {
  const Statistics run = work_of(generated("path:n=5"), pass_token);
  // The ends only send or only receive, and the others receive in one round and send in the next.
  EXPECT_EQ(run.awake, (Awake{(1 + 2 + 2 + 2 + 1) / 5.0, 2}));
  EXPECT_EQ(run.load, (Load{40, 30 + 40}));
}

TEST(Workload, OfAQuestionAndItsAnswersOnAStar) {
  const Statistics run = work_of(star_graph(4), [](Node& node) {
    if (node.id() == 0) {
      if (node.round() == 0) node.broadcast(Bytes(100));
      return node.round() == 9 ? node.halt() : node.sleep_until(9);
    }
    if (node.round() == 0) return node.sleep();
    if (node.id() <= 2) node.send(Port{0}, Bytes(node.id()));
    node.halt();
  });
  // The centre sends in round 1, receives in round 2, and wakes in round 9.
  EXPECT_EQ(run.awake, (Awake{(3 + 2 + 2 + 1 + 1) / 5.0, 3}));
  EXPECT_EQ(run.load, (Load{100 + 2, 4 * 100 + 1 + 2}));
}

TEST(Workload, AVertexDoesNotWakeToCrash) {
  SimulationOptions options;
  options.faults.crashes = {{4, 2}};
  const Statistics run = work_of(generated("path:n=5"), pass_token, options);
  EXPECT_EQ(run.awake, (Awake{(1 + 2 + 2 + 2 + 0) / 5.0, 2}));
  EXPECT_EQ(run.load, (Load{40, 30 + 40}));
}

TEST(Workload, AProgramsFirstStepIsNoRound) {
  const Shard shard({}, generated("path:n=3"));
  Simulation simulation(shard);
  for (int program = 0; program < 3; ++program) {
    simulation.run(Stepping{[](Node& node) {
      if (node.round() == 2) node.halt();
    }});
  }
  EXPECT_EQ(simulation.statistics().awake, (Awake{6, 6}));
}

TEST(Workload, AnEdgeMayCarryOverFourGibibytes) {
  const Bytes content(std::size_t{1} << 24);
  const Statistics run = work_of(generated("path:n=2"), [&](Node& node) {
    if (node.round() == 257 || node.id() == 1) return node.halt();
    node.send(Port{0}, content);
  });
  EXPECT_EQ(run.load, (Load{257 * content.size(), 257 * content.size()}));
}

TEST(Workload, IsWhatRandomProgramsCountForThemselves) {
  for (std::uint64_t seed = 1; seed <= 200; ++seed) {
    const Graph graph = generated("gnm:n=9,m=10,seed=" + std::to_string(seed));
    const Shard shard({}, graph);
    std::vector<std::set<Round>> awake(9);
    std::map<std::pair<VertexId, VertexId>, std::uint64_t> over_edge;
    std::vector<std::uint64_t> at_vertex(9);
    const auto step = [&](Node& node) {
      const VertexId id = node.id();
      if (node.round() > 0) awake[id].insert(node.round());
      if (node.round() >= 24) return node.halt();
      // For some rounds in a row all nodes do the same, and then each does as it likes.
      const std::uint64_t common = RandomStream(seed, "common", node.round() / 4).below(5);
      RandomStream own = node.random("own", node.round());
      const bool is_free = common >= 3;
      const std::uint64_t action = is_free ? own.below(3) : common;
      const std::size_t size = is_free ? own.below(20) : 4;
      if (action == 1) node.broadcast(Bytes(size));
      for (const Port port : node.ports()) {
        if (action == 0 || (action == 2 && is_free && own.chance(0.5))) continue;
        if (action == 2) node.send(port, Bytes(size));
        const VertexId other = shard.neighbours(LocalIndex{id})[raw(port)];
        awake[id].insert(node.round() + 1);
        over_edge[std::minmax(id, other)] += size;
        at_vertex[id] += size;
        at_vertex[other] += size;
      }
      if (is_free && own.chance(0.3)) node.sleep_until(node.round() + 1 + own.below(3));
    };
    const Statistics run = work_of(graph, step);
    Awake expected;
    for (const std::set<Round>& rounds : awake) {
      expected.mean += static_cast<double>(rounds.size());
      expected.max = std::max<Round>(expected.max, rounds.size());
    }
    expected.mean /= 9;
    Load load{0, std::ranges::max(at_vertex)};
    for (const auto& [edge, bytes] : over_edge)
      load.edge_max_bytes = std::max(load.edge_max_bytes, bytes);
    ASSERT_EQ(run.awake, expected) << seed;
    ASSERT_EQ(run.load, load) << seed;
  }
}

}  // namespace
}  // namespace lockstep::testing
