#include "lockstep/algorithms/toolkit/decomposition.hpp"

#include <gtest/gtest.h>

#include <numeric>

#include "tests/support/brute_force.hpp"
#include "tests/support/graphs.hpp"
#include "tests/support/runs.hpp"

namespace lockstep::testing {
namespace {

/// Bartal's procedure: in ID order, each vertex takes what is left within its radius.
std::vector<std::int64_t> sequential_centres(const Graph& graph, const Decomposition& decomposition,
                                             std::uint64_t seed) {
  const VertexId n = graph.vertex_count();
  const std::vector<double> hops =
      all_distances(Graph({n}, {graph.edges().begin(), graph.edges().end()}), {}, {});
  std::vector<std::int64_t> centres(n, -1);
  for (VertexId centre = 0; centre < n; ++centre) {
    const std::uint32_t radius = decomposition.draw_radius(RandomStream(seed, "radius", centre));
    for (VertexId vertex = 0; vertex < n; ++vertex) {
      if (centres[vertex] < 0 && hops[centre * n + vertex] <= radius) centres[vertex] = centre;
    }
  }
  return centres;
}

TEST(Decomposition, EqualsTheSequentialOneAndMembersLearnTheirCluster) {
  int centres_outside_their_cluster = 0;
  for (std::int64_t seed = 0; seed < 40; ++seed) {
    const Graph graph =
        generated(std::string(seed % 2 == 0 ? "gnm:n=50,m=60,directed=true" : "rgg:n=50,degree=5") +
                  ",seed=" + std::to_string(seed));
    const Result outcome =
        run_on(graph, "padded-decomposition",
               {{"seed", seed}, {"members", true}, {"p", 0.35}, {"radius", 6}, {"ids", "names"}});
    const std::vector<std::int64_t> expected = sequential_centres(graph, {0.35, 0, 6}, seed);
    const std::vector<VertexColumn>& columns = outcome.findings.columns;
    for (VertexId vertex = 0; vertex < graph.vertex_count(); ++vertex) {
      ASSERT_EQ(columns.at(0).values[vertex], expected[vertex]);
      ASSERT_EQ(columns.at(2).values[vertex], std::ranges::count(expected, expected[vertex]));
      centres_outside_their_cluster += expected[expected[vertex]] != expected[vertex] ? 1 : 0;
    }
    EXPECT_EQ(outcome.statistics.rounds, 3 * 6 + 1);
  }
  EXPECT_GT(centres_outside_their_cluster, 0);
}

TEST(Decomposition, ReadsTokensWhoseIdsAndHopsTakeSeveralBytes) {
  constexpr VertexId vertices = 17'000;
  const Decomposition decomposition{0.03, 0, 200};
  const Result outcome = run_on(generated("path:n=17000"), "padded-decomposition",
                                {{"seed", 1}, {"p", 0.03}, {"radius", 200}, {"ids", "names"}});
  VertexId next = 0;
  std::uint32_t widest = 0;
  for (VertexId centre = 0; centre < vertices; ++centre) {
    const std::uint32_t radius = decomposition.draw_radius(RandomStream(1, "radius", centre));
    widest = std::max(widest, radius);
    for (; next <= centre + radius && next < vertices; ++next)
      ASSERT_EQ(outcome.findings.columns.at(0).values[next], centre) << next;
  }
  EXPECT_GT(widest, 128);
}

TEST(Decomposition, PadsEveryVertexAsOftenAsTheLemmaSays) {
  const Graph grid = generated("grid:rows=10,cols=10");
  constexpr int trials = 400;
  for (const double p : {0.25, 0.1}) {
    std::vector<double> frequency(grid.vertex_count());
    for (std::int64_t seed = 0; seed < trials; ++seed) {
      const Result outcome = run_on(grid, "padded-decomposition", {{"seed", seed}, {"p", p}});
      for (VertexId vertex = 0; vertex < grid.vertex_count(); ++vertex) {
        frequency[vertex] += outcome.findings.columns.at(1).values[vertex] == 1 ? 1.0 / trials : 0;
      }
    }
    // Four standard deviations for one vertex, and far fewer for the mean.
    EXPECT_GT(std::ranges::min(frequency), (1 - p) * (1 - p) - 0.1);
    EXPECT_GT(std::reduce(frequency.begin(), frequency.end()) / 100, (1 - p) * (1 - p) - 0.02);
    EXPECT_LT(std::ranges::min(frequency), 0.95);
  }
}

}  // namespace
}  // namespace lockstep::testing
