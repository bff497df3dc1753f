#include <gmock/gmock.h>

#include "lockstep/algorithms/classic/bfs.hpp"
#include "lockstep/algorithms/classic/exchange.hpp"
#include "lockstep/algorithms/classic/luby_mis.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/graphs.hpp"
#include "tests/support/runs.hpp"

namespace lockstep::testing {
namespace {

TEST(Bfs, CountsMatchThoseWorkedByHand) {
  const Statistics path = run_on(generated("path:n=10"), "bfs").statistics;
  EXPECT_EQ(path.rounds, 10);
  EXPECT_EQ(path.traffic, (Traffic{18, 72, 4}));
  const Statistics from_leaf = run_on(star_graph(6), "bfs", {{"source", "3"}}).statistics;
  EXPECT_EQ(from_leaf.rounds, 3);
  EXPECT_EQ(from_leaf.traffic, (Traffic{12, 48, 4}));
}

TEST(Bfs, AnUnreachedNodeMustWaitForTheLongestPossiblePath) {
  const Statistics run = run_on(Graph({100}, {{0, 1}}), "bfs").statistics;
  EXPECT_EQ(run.rounds, 99);
  EXPECT_EQ(run.active_rounds.size(), 2);
}

TEST(Bfs, FindsTheDistances) {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    const Graph graph = small_random_graph(seed, seed % 2 == 0, false, 14);
    const Shard shard({}, graph);
    const std::vector<double> expected = all_distances(graph, {}, {});
    const std::vector<Bfs> nodes = Simulation(shard).run(Bfs{0});
    for (VertexId vertex = 0; vertex < graph.vertex_count(); ++vertex) {
      EXPECT_EQ(nodes[vertex].distance ? *nodes[vertex].distance : HUGE_VAL, expected[vertex]);
    }
  }
}

TEST(Exchange, CountsMatchThoseWorkedByHand) {
  for (const bool broadcast : {false, true}) {
    const Choices choices = {{"rounds", 3}, {"broadcast", broadcast}};
    EXPECT_EQ(run_on(generated("path:n=5"), "exchange", choices).statistics.traffic,
              (Traffic{3 * 8, 3 * 8 * 8, 8}));
    EXPECT_EQ(run_on(star_graph(7), "exchange", choices).statistics.traffic,
              (Traffic{3 * 14, 3 * 14 * 8, 8}));
  }
}

TEST(LubyMis, IsIndependentAndMaximal) {
  const Graph graph = generated("gnm:n=300,m=900");
  const Shard shard({}, graph);
  const std::vector<bool> in_set = Simulation(shard).run_protocol(luby_mis);
  std::vector<bool> dominated = in_set;
  for (const WeightedEdge& edge : graph.edges()) {
    EXPECT_FALSE(in_set[edge.source] && in_set[edge.target]);
    if (in_set[edge.source] || in_set[edge.target]) {
      dominated[edge.source] = dominated[edge.target] = true;
    }
  }
  EXPECT_THAT(dominated, ::testing::Each(true));
}

/// A ladder whose rungs from `first_missing` on are gone.
Graph ladder_without_rungs(VertexId length, VertexId first_missing) {
  std::vector<WeightedEdge> edges;
  for (VertexId step = 0; step < length; ++step) {
    if (step < first_missing) edges.push_back({2 * step, 2 * step + 1});
    for (VertexId side = 0; side < 2 && step + 1 < length; ++side) {
      edges.push_back({2 * step + side, 2 * step + 2 + side});
      if (step + 1 < first_missing) edges.push_back({2 * step + side, 2 * step + 3 - side});
    }
  }
  return {{2 * length}, edges};
}

TEST(Locality, AnEditReachesANodeNoSoonerThanItsDistance) {
  const auto checksum_at_start = [](VertexId first_missing) {
    const Shard shard({}, ladder_without_rungs(20, first_missing));
    return Simulation(shard).run(Exchange<>{6})[0].checksum;
  };
  EXPECT_EQ(checksum_at_start(8), checksum_at_start(20));
  EXPECT_NE(checksum_at_start(6), checksum_at_start(20));
}

TEST(Locality, HoldsForTheWholeOfAlgorithmTwo) {
  const Choices choices = {{"schedule", "parallel"}, {"averaging", "tight"}, {"radius", 4},
                           {"iterations", 6},        {"alpha", 1.2},         {"faults", 0}};
  const auto edges_near_start = [&](VertexId first_missing) {
    const Result outcome =
        run_on(ladder_without_rungs(60, first_missing), "ft2-distributed", choices);
    EXPECT_EQ(outcome.statistics.rounds, 16);
    const Graph spanner = spanner_of(outcome);
    std::vector<WeightedEdge> near;
    std::ranges::copy_if(spanner.edges(), std::back_inserter(near),
                         [](const WeightedEdge& edge) { return edge.target < 2 * 20; });
    return near;
  };
  EXPECT_EQ(edges_near_start(20 + 17), edges_near_start(60));
  EXPECT_NE(edges_near_start(10), edges_near_start(60));
}

}  // namespace
}  // namespace lockstep::testing
