// What fans settle, against a search for every pair.
#include "lockstep/algorithms/sequential/greedy/all_pairs.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "lockstep/algorithms/sequential/certify/certifier.hpp"
#include "lockstep/algorithms/sequential/greedy/exact_greedy.hpp"
#include "lockstep/algorithms/sequential/order/edge_order.hpp"
#include "lockstep/algorithms/sequential/point_design.hpp"
#include "lockstep/algorithms/spanners/check/verify.hpp"
#include "lockstep/support/random.hpp"

namespace lockstep::testing {
namespace {

/// In turn: points in a square, in far towns, on a coarse grid with rounded lengths, and lengths
/// that are no distances at all.
Graph random_complete_graph(std::uint64_t seed, VertexId vertices) {
  RandomStream random(seed, "points");
  std::vector<std::array<double, 2>> places(vertices);
  for (auto& [x, y] : places) {
    x = 6 * random.uniform() + (seed % 4 == 1 ? 100 * static_cast<double>(random.below(3)) : 0);
    y = 6 * random.uniform();
  }
  std::vector<WeightedEdge> edges;
  for (VertexId one = 0; one < vertices; ++one) {
    for (VertexId other = one + 1; other < vertices; ++other) {
      const double length =
          std::hypot(places[one][0] - places[other][0], places[one][1] - places[other][1]);
      edges.push_back({one, other,
                       seed % 4 == 2   ? std::round(length)
                       : seed % 4 == 3 ? random.uniform()
                                       : length});
    }
  }
  return {{vertices, false, true}, edges};
}

SpannerRequest request_for_pairs(std::uint64_t seed) {
  RandomStream random(seed, "request");
  return {std::array{1.0, 1.2, 1.5, 2.0, 3.0}[random.below(5)],
          static_cast<std::uint32_t>(random.below(3)),
          random.chance(0.5) ? FaultKind::edge : FaultKind::vertex};
}

EdgeSet greedy_without_fans(const Graph& graph, const SpannerRequest& request) {
  return detail::complete_greedily(graph, request, EdgeSet(graph.edge_count()),
                                   detail::index_order(graph), detail::Certifier::exhaustive);
}

TEST(AllPairs, TheGreedyKeepsWhatASearchForEveryPairKeeps) {
  for (std::uint32_t seed = 0; seed < 120; ++seed) {
    // Beyond 65 vertices, there are several passes.
    const Graph graph = random_complete_graph(seed, seed < 24 ? 110 : 2 + seed % 30);
    const SpannerRequest request = request_for_pairs(seed);
    const EdgeSet expected = greedy_without_fans(graph, request);
    const EdgeSet none(graph.edge_count());
    ASSERT_EQ(
        detail::complete_by_length({graph, request, {}, none}, none, detail::Certifier::exhaustive),
        expected)
        << seed;
    const auto unlisted = detail::complete_all_pairs(detail::pair_lengths_of(graph).value(),
                                                     request, graph.subgraph(none), 1 + seed % 2);
    ASSERT_EQ(unlisted.edges, graph.subgraph(expected)) << seed;
  }
}

TEST(AllPairs, TheCheckGivesTheVerdictOfASearchForEveryPair) {
  std::uint64_t valid = 0;
  constexpr std::uint64_t seeds = 600;
  for (std::uint32_t seed = 0; seed < seeds; ++seed) {
    const Graph graph = random_complete_graph(seed, 5 + seed % 23);
    const SpannerRequest request = request_for_pairs(seed);
    EdgeSet kept = greedy_without_fans(graph, request);
    RandomStream random(seed, "changes");
    for (std::uint64_t left = random.below(8); left > 0; --left)
      kept[random.below(kept.size())].flip();
    const Verdict expected = verify_spanner(graph, kept, request);
    valid += expected.valid() ? 1 : 0;

    const Graph spanner = graph.subgraph(kept);
    for (const Verdict& verdict :
         {detail::verify_links({}, graph, kept, std::nullopt, request, {}),
          detail::verify_links({}, spanner, EdgeSet(spanner.edge_count(), true),
                               detail::pair_lengths_of(graph), request, {})}) {
      ASSERT_EQ(verdict.valid(), expected.valid()) << seed;
      if (verdict.witness) {
        ASSERT_GT(verdict.witness->spanner_distance,
                  request.stretch * verdict.witness->graph_distance)
            << seed;
      } else {
        ASSERT_NEAR(verdict.stretch_reached, expected.stretch_reached, 1e-9) << seed;
      }
    }
  }
  EXPECT_GT(valid, seeds / 5);
  EXPECT_LT(valid, seeds * 4 / 5);
}

TEST(AllPairs, TheSearchHoldsForAllPairsAndBeatsTheGreedy) {
  for (std::uint64_t seed = 0; seed < 2; ++seed) {
    const Graph graph = random_complete_graph(seed, 120);
    const SpannerRequest request{1.5, 1};
    const Graph none(graph.shape(), {});
    const Graph found = detail::design_for_pairs(detail::pair_lengths_of(graph).value(), request,
                                                 none, none, 0.5, seed, 2);
    EXPECT_TRUE(verify_spanner(graph, detail::edges_also_in(graph, found), request).valid());
    EXPECT_LT(found.edge_count(), graph.subgraph(greedy_without_fans(graph, request)).edge_count());
  }
}

}  // namespace
}  // namespace lockstep::testing
