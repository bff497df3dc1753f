#include "lockstep/algorithms/spanners/check/verify.hpp"

#include <gtest/gtest.h>

#include <array>

#include "lockstep/algorithms/spanners/check/vertex_numbering.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/graphs.hpp"

namespace lockstep::testing {
namespace {

void expect_true_witness(const Graph& graph, const Graph& spanner, const SpannerRequest& request,
                         const Witness& witness) {
  const Failures failed{witness.failed_vertices, witness.failed_edges};
  const std::size_t pair = witness.edge.source * graph.vertex_count() + witness.edge.target;
  EXPECT_LE(failed.vertices.size() + failed.edges.size(), request.faults);
  EXPECT_EQ(witness.graph_distance, all_distances(graph, request, failed)[pair]);
  EXPECT_EQ(witness.spanner_distance, all_distances(spanner, request, failed)[pair]);
  EXPECT_GT(witness.spanner_distance, request.stretch * witness.graph_distance);
}

TEST(Verifier, AgreesWithTheDefinitionOnValidAndInvalidSpanners) {
  std::array<int, 2> nontrivial_cases{};
  for (std::uint64_t seed = 0; seed < 3000; ++seed) {
    RandomStream random(seed, "case");
    const Graph graph = small_random_graph(seed, random.chance(0.3), random.chance(0.5));
    SpannerRequest request{std::array{1.0, 2.0, 2.0, 2.5, 3.0, 5.0}[random.below(6)],
                           std::array{0U, 1U, 1U, 2U, 3U, 30U}[random.below(6)]};
    if (request.faults <= 2 && graph.edge_count() < 22 && random.chance(0.4)) {
      request.fault_kind = FaultKind::edge;
    }
    if (seed % 3 == 0) request.weights_are = SpannerRequest::Weights::costs;
    const double share = 0.6 + 0.35 * random.uniform();
    EdgeSet kept;
    while (kept.size() < graph.edge_count()) kept.push_back(random.chance(share));
    const Graph spanner = graph.subgraph(kept);

    const Verdict verdict =
        verify_spanner(graph, kept, request, {.threads = 1 + (seed % 50 == 0 ? 1U : 0)});
    ASSERT_EQ(verdict.valid(), is_spanner_by_definition(graph, spanner, request))
        << "seed " << seed;
    if (verdict.witness) expect_true_witness(graph, spanner, request, *verdict.witness);
    if (spanner.edge_count() < graph.edge_count()) ++nontrivial_cases[verdict.valid() ? 1 : 0];
  }
  EXPECT_GT(std::ranges::min(nontrivial_cases), 200);
}

// Any two of the three short paths from 0 to 1 share a vertex, yet no one vertex is on all three.
TEST(Verifier, AcceptsAnEdgeThatHasNoTwoDisjointShortPaths) {
  const Graph graph(
      {5, true, true},
      {{0, 1, 2}, {0, 2, 1}, {0, 3, 3}, {2, 3, 1}, {2, 4, 4}, {3, 1, 4}, {3, 4, 2}, {4, 1, 1}});
  EdgeSet kept(graph.edge_count(), true);
  kept[0] = false;
  EXPECT_TRUE(verify_spanner(graph, kept, {3, 1}).valid());
  EXPECT_FALSE(verify_spanner(graph, kept, {3, 2}).valid());

  const Verdict starved = verify_spanner(graph, kept, {3, 1}, {.budget = 2});
  EXPECT_FALSE(starved.valid());
  EXPECT_FALSE(starved.witness);
  EXPECT_EQ(starved.unchecked_edges, 1);
}

// Three hubs are joined to each other and to most of a ring, and a few edges are left out.
TEST(Verifier, GivesTheSameVerdictAndStretchWhereItAvoidsHubs) {
  constexpr VertexId hubs = 3;
  constexpr VertexId order = 1500;
  std::array<int, 2> cases{};
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    RandomStream random(seed, "hubs");
    const bool weighted = seed % 2 == 0;
    std::vector<WeightedEdge> edges;
    for (VertexId vertex = 1; vertex < order; ++vertex) {
      const auto join = [&](VertexId other) {
        edges.push_back({other, vertex, weighted ? 1 + random.uniform() : 1});
      };
      for (VertexId hub = 0; hub < std::min(hubs, vertex); ++hub) {
        if (vertex < hubs || random.chance(0.9)) join(hub);
      }
      if (vertex > hubs) join(vertex - 1);
    }
    const Graph graph({order, false, weighted}, edges);
    EdgeSet kept(graph.edge_count(), true);
    for (int gone = 0; gone < 6; ++gone) kept[random.below(kept.size())] = false;
    const SpannerRequest request{3, static_cast<std::uint32_t>(random.below(4))};
    const Verdict quick = verify_spanner(graph, kept, request);
    const Verdict plain = verify_spanner(graph, kept, request, {.avoids_hubs = false});
    ASSERT_EQ(quick.valid(), plain.valid()) << seed;
    ++cases[plain.valid() ? 1 : 0];
    if (!plain.valid()) continue;
    EXPECT_NEAR(quick.stretch_reached, plain.stretch_reached, 1e-9) << seed;
  }
  EXPECT_GT(std::ranges::min(cases), 3);
}

TEST(Verifier, MeasuresTheShortestPathThroughTwoHubs) {
  // 0 hangs on the hub 1, and 2 is a larger hub beside it. The edge 0-2 is left out.
  std::vector<WeightedEdge> edges = {{0, 1}, {0, 2}, {1, 2}};
  for (VertexId leaf = 3; leaf < 5000; ++leaf) edges.insert(edges.end(), {{1, leaf}, {2, leaf}});
  edges.insert(edges.end(), {{2, 5000}, {2, 5001}});
  const Graph graph({5002}, edges);
  EdgeSet kept(graph.edge_count(), true);
  kept[1] = false;
  EXPECT_EQ(verify_spanner(graph, kept, {3, 0}).stretch_reached, 2);
}

TEST(VertexNumbering, KeepsEachNumberAsItGrows) {
  const auto id_of = [](VertexId number) { return ~(number << 20U); };
  detail::VertexNumbering numbering;
  for (VertexId number = 0; number < 4096; ++number) {
    ASSERT_EQ(numbering.add(id_of(number)), number);
    ASSERT_EQ(numbering.add(id_of(number / 2)), number / 2);
  }
  ASSERT_EQ(numbering.ids().size(), 4096);
  for (VertexId number = 0; number < 4096; ++number) {
    EXPECT_EQ(numbering.ids()[number], id_of(number));
    EXPECT_EQ(numbering.number_of(id_of(number)), number);
  }
}

}  // namespace
}  // namespace lockstep::testing
