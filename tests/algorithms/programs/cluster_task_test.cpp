#include <gtest/gtest.h>

#include "lockstep/algorithms/sequential/greedy/ft_greedy.hpp"
#include "lockstep/algorithms/sequential/long_paths/hop_patch_finder.hpp"
#include "lockstep/algorithms/sequential/whole_search.hpp"
#include "lockstep/algorithms/spanners/check/verify.hpp"
#include "lockstep/algorithms/spanners/paper/cluster_lp.hpp"
#include "lockstep/algorithms/toolkit/repeated_task.hpp"
#include "lockstep/algorithms/toolkit/value_code.hpp"
#include "lockstep/sim/engine/simulation.hpp"
#include "tests/support/graphs.hpp"

namespace lockstep::testing {
namespace {

Protocol<std::vector<std::uint32_t>> answers_at_once(Node& node, const ClusterTask& task,
                                                     bool as_protocols) {
  const Neighbourhood neighbourhood = co_await learn_neighbourhood(node);
  const CopyPlan plan{6, Schedule::parallel, task.rounds()};
  const ProtocolStart<ClusterAnswer> one = [&](Node& copy) {
    return solve_in_clusters(copy, neighbourhood, task);
  };
  std::vector<ClusterAnswer> answers;
  if (as_protocols) {
    answers = co_await repeat(node, plan, one);
  } else {
    answers = co_await clusters::repeat_task(node, plan, neighbourhood, task);
  }
  std::vector<std::uint32_t> all;
  for (const ClusterAnswer& answer : answers) {
    all.insert(all.end(), answer.values.begin(), answer.values.end());
    for (const std::size_t number :
         std::array<std::size_t, 3>{answer.centre, answer.padded ? 1U : 0U, answer.remark.size()}) {
      all.push_back(static_cast<std::uint32_t>(number));
    }
  }
  co_return all;
}

TEST(RepeatedTask, SendsWhatCopiesOfTheProtocolSend) {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    const Shard shard({}, seed % 4 == 0
                              ? generated("rgg:n=80,degree=6")
                              : small_random_graph(seed, seed % 3 == 0, seed % 2 == 0, 12));
    const ClusterTask task =
        cluster_lp_task({0.4, 0, static_cast<std::uint32_t>(seed % 5), seed % 7 == 0}, {});
    const auto run = [&](bool as_protocols) {
      Simulation simulation(shard, {.seed = seed});
      const auto answers = simulation.run_protocol(
          [&](Node& node) { return answers_at_once(node, task, as_protocols); });
      return std::pair(answers, simulation.statistics());
    };
    EXPECT_TRUE(run(true) == run(false)) << seed;
  }
}

TEST(ValueCode, GivesBackAnyValues) {
  RandomStream random(1, "values");
  for (int trial = 0; trial < 500; ++trial) {
    std::vector<std::uint32_t> values(random.below(60));
    const std::uint64_t width = random.below(33);
    for (std::uint32_t& value : values)
      value = static_cast<std::uint32_t>(
          random.below(std::uint64_t{1} << (random.chance(0.05) ? 32 : width)));
    for (std::uint32_t& value : values) {
      if (random.chance(0.2)) value = values[random.below(values.size())];
    }
    const Bytes bytes = detail::encode_values(values);
    EXPECT_EQ(detail::decode_values(bytes, values.size()), values);
    EXPECT_THROW(detail::decode_values(bytes, values.size() + 1), DecodeError);
  }
}

// A star, and one edge between leaves. Without the spoke to leaf 1, only one purchase helps.
TEST(HopPatchFinder, FindsTheOnePatchAmongAHubsThousandArcs) {
  std::vector<WeightedEdge> edges;
  for (VertexId leaf = 1; leaf <= 1000; ++leaf) edges.push_back({0, leaf, 1});
  edges.push_back({1, 777, 1});
  const Graph graph({1001, false, false}, edges);
  const EdgeSet all(graph.edge_count(), true);
  const detail::Scope scope{graph, {3, 0}, detail::PathRule::by_hops(3, 3), all, all};
  const detail::Subgraph whole(graph, all);
  for (const EdgeIndex absent : {776U, 1000U}) {
    EdgeSet kept = all;
    kept[absent] = false;
    detail::CertifiedSpanner spanner(scope, kept);
    detail::FastRandom random(1);
    detail::HopPatchFinder patches(whole, spanner, random);
    spanner.drop(0);
    ASSERT_EQ(spanner.next_broken(), 0);
    for (int attempt = 0; attempt < 20; ++attempt) EXPECT_EQ(patches.find(0, 0), absent);
  }
}

TEST(WholeSearch, GivesOneValidSpannerOnAnyThreads) {
  for (const char* spec : {"gnm:n=1500,m=20000", "gnm:n=700,m=14000,directed=true"}) {
    const Graph graph = generated(spec);
    const SpannerRequest request{3, 1, graph.directed() ? FaultKind::edge : FaultKind::vertex};
    const Improvement start{graph, request, 3, ft_greedy_spanner(graph, request, 1), {}};
    const detail::WholeSearch alone = detail::search_whole(start, 0.02, 1, 1);
    EXPECT_TRUE(verify_spanner(graph, alone.best, request).valid());
    EXPECT_LT(std::count(alone.best.begin(), alone.best.end(), true),
              std::count(alone.pruned.begin(), alone.pruned.end(), true));
    EXPECT_TRUE(detail::search_whole(start, 0.02, 1, 3).best == alone.best);
  }
}

}  // namespace
}  // namespace lockstep::testing
