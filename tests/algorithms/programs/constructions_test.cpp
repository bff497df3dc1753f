// Every construction against the definition, and against what its theorem promises.
#include <gtest/gtest.h>

#include <array>

#include "lockstep/algorithms/spanners/rivals/derbel.hpp"
#include "lockstep/algorithms/spanners/spanner_program.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/graphs.hpp"
#include "tests/support/runs.hpp"

namespace lockstep::testing {
namespace {

struct Construction {
  std::string algorithm;
  Choices choices{};
  std::vector<double> stretches{};
  bool takes_faults = true;
  bool takes_weights = true;
  bool takes_arcs = true;

  friend std::ostream& operator<<(std::ostream& out, const Construction& construction) {
    return out << construction.algorithm;
  }
};

class Constructions : public ::testing::TestWithParam<Construction> {};

TEST_P(Constructions, MeetTheDefinitionOnSmallGraphs) {
  const Construction& construction = GetParam();
  for (std::int64_t seed = 0; seed < 60; ++seed) {
    RandomStream random(seed, "request");
    const Graph graph = small_random_graph(seed, construction.takes_arcs && random.chance(0.4),
                                           construction.takes_weights && random.chance(0.5));
    SpannerRequest request{construction.stretches[random.below(construction.stretches.size())]};
    if (construction.takes_faults)
      request.faults = std::array{0U, 1U, 1U, 2U, 20U}[random.below(5)];
    if (request.faults == 1 && random.chance(0.5)) request.fault_kind = FaultKind::edge;
    Choices choices = construction.choices;
    choices.insert(choices.end(),
                   {{"seed", seed},
                    {"stretch", request.stretch},
                    {"faults", request.faults},
                    {"fault_kind", request.fault_kind == FaultKind::edge ? "edge" : "vertex"}});
    if (request.stretch == 2 && seed % 2 == 0) choices.emplace_back("weights_are", "costs");
    const Result outcome = run_on(graph, construction.algorithm, choices);
    const bool is_defined_on_costs = std::string_view(construction.algorithm).starts_with("ft2-");
    if (request.stretch == 2 && (seed % 2 == 0 || is_defined_on_costs))
      request.weights_are = SpannerRequest::Weights::costs;
    EXPECT_TRUE(is_spanner_by_definition(graph, spanner_of(outcome), request)) << "seed " << seed;
    EXPECT_TRUE(is_valid(outcome)) << "seed " << seed;
  }
}

std::vector<Construction> all_constructions() {
  const std::vector<double> any = {1, 1.5, 2, 3, 4, 5};
  return {
      {"ft2-distributed", {}, {2}},
      {"ft2-distributed", {{"schedule", "parallel"}, {"averaging", "tight"}}, {2}},
      {"ft2-central", {}, {2}},
      {"ft2-lll", {}, {2}, true, false},
      {"derbel", {}, any, false, false, false},
      {"derbel", {{"knows_n", false}}, any, false, false, false},
      {"baswana-sen", {}, any, false, true, false},
      {"elkin-neiman", {}, any, false, false, false},
      {"censor-hillel-dory", {}, {2}, false, false, false},
      {"censor-hillel-dory", {{"ids", "random"}, {"ports", "random"}}, {2}, false, false, false},
      {"ft2-distributed", {{"decomposition", "miller-peng-xu"}}, {2}},
      {"ft2-distributed", {{"decomposition", "miller-peng-xu"}, {"schedule", "parallel"}}, {2}},
      {"ft-conversion", {{"base", "elkin-neiman"}}, any, true, false, false},
      {"greedy", {}, any, false},
      {"ft-conversion", {{"base", "derbel"}}, any, true, false, false},
      {"ft-conversion",
       {{"base", "derbel"}, {"knows_n", false}, {"schedule", "parallel"}},
       any,
       true,
       false,
       false},
      {"ft-conversion",
       {{"base", "baswana-sen"}, {"schedule", "parallel"}},
       any,
       true,
       true,
       false},
      {"ft-conversion", {{"base", "greedy"}}, any},
      {"ft-greedy", {}, any},
      {"ft-local-greedy", {}, any},
      {"ft-local-greedy", {{"iterations", 1}, {"p", 0.7}}, any},
      {"ft2-central", {{"alpha", 0.3}, {"refine", true}, {"effort", 0.05}}, {2}},
      {"greedy", {{"refine", true}, {"effort", 0.05}}, any},
      {"auto", {{"effort", 0.05}}, any},
  };
}

INSTANTIATE_TEST_SUITE_P(All, Constructions, ::testing::ValuesIn(all_constructions()),
                         [](const auto& instance) {
                           std::string name = instance.param.algorithm;
                           std::ranges::replace(name, '-', '_');
                           return name + "_" + std::to_string(instance.index);
                         });

TEST(Derbel, IntegerRootsAreExact) {
  EXPECT_EQ(integer_root(1000, 3), 10);
  EXPECT_EQ(integer_root(1001, 3), 11);
  EXPECT_EQ(integer_root(4'294'967'295, 2), 65'536);
  EXPECT_EQ(integer_root(7, 1), 7);
  EXPECT_EQ(integer_root(2, 1'000'000), 2);
}

TEST(Derbel, KeepsToItsRoundsAndSize) {
  for (const char* spec : {"gnm:n=300,m=20000", "rgg:n=400,degree=60", "complete:n=90"}) {
    const Graph graph = generated(spec);
    for (const std::uint32_t k : {2, 3, 4}) {
      for (const bool knows_n : {true, false}) {
        const Result outcome =
            run_on(graph, "derbel", {{"stretch", 2 * k - 1}, {"knows_n", knows_n}});
        EXPECT_TRUE(is_valid(outcome));
        EXPECT_EQ(outcome.statistics.rounds, (knows_n ? k : 3 * k - 2) + 1);
        EXPECT_EQ(outcome.statistics.phases.back().name, "announce");
        EXPECT_LE(outcome.subgraph->edge_count(),
                  k * graph.vertex_count() * integer_root(graph.vertex_count(), k));
      }
    }
  }
}

TEST(Derbel, KeepsUnderAQuarterOfADenseGraph) {
  const Result outcome = run_on(generated("gnm:n=1000,m=250000"), "derbel");
  EXPECT_TRUE(is_valid(outcome));
  EXPECT_LT(outcome.subgraph->edge_count(), 250'000 / 4);
}

TEST(BaswanaSen, IsValidAndWithinItsExpectedSizeOnADenseWeightedGraph) {
  const Graph graph = generated("gnm:n=300,m=30000,weights=1..100");
  for (const int stretch : {3, 5, 7}) {
    const Result outcome = run_on(graph, "baswana-sen", {{"stretch", stretch}});
    EXPECT_TRUE(is_valid(outcome));
    const Bound& size = outcome.findings.bounds.at(1);
    EXPECT_LT(size.measured, size.limit);
  }
}

/// A user's program: a neighbour of the smallest vertex keeps only the edge to it and edges to
/// those who are not its neighbours.
struct HubSpanner {
  KeptEdges kept{};
  VertexId hub = 0;

  void step(Node& node) {
    if (node.round() == 0) {
      hub = node.id();
      return node.broadcast(hub);
    }
    for (const Message message : node.inbox()) {
      const auto theirs = message.as<VertexId>();
      if (node.round() == 1) hub = std::min(hub, theirs);
      if (node.round() == 2 && (theirs != hub || hub == node.id())) kept.keep(message.port());
    }
    node.round() == 1 ? node.broadcast(hub) : node.halt();
  }
};

TEST(Conversion, MakesAUsersProgramFaultTolerantUnchanged) {
  Registry registry = builtin_algorithms();
  registry.add(
      spanner_algorithm("hub", "", [](Experiment&) { return SpannerProgram(HubSpanner(), 2); }));
  const Graph graph = generated("complete:n=60");
  EXPECT_EQ(spanner_of(run_on(graph, "hub", {}, registry)).edge_count(), 59);

  Choices choices = {{"base", "hub"}, {"faults", 2}};
  const Result in_turn = run_on(graph, "ft-conversion", choices, registry);
  choices.emplace_back("schedule", "parallel");
  const Result at_once = run_on(graph, "ft-conversion", choices, registry);
  EXPECT_TRUE(is_valid(in_turn));
  EXPECT_LT(in_turn.subgraph->edge_count(), graph.edge_count() / 2);
  EXPECT_EQ(spanner_of(in_turn), spanner_of(at_once));
  EXPECT_EQ(in_turn.statistics.rounds, in_turn.settings.whole("iterations") * (1 + 2) + 1);
  EXPECT_EQ(at_once.statistics.rounds, (1 + 2) + 1);
}

/// Long enough for many clusters, with each vertex joined to the next few.
Graph band(VertexId vertices, VertexId width, bool directed, bool weighted) {
  RandomStream random(1, "band");
  std::vector<WeightedEdge> edges;
  for (VertexId first = 0; first + width < vertices; ++first) {
    for (VertexId second = first + 1; second <= first + width; ++second) {
      edges.push_back({first, second, 1 + random.uniform()});
      if (random.chance(0.6)) edges.push_back({second, first, 1 + random.uniform()});
    }
  }
  return {{vertices, directed, weighted}, edges};
}

TEST(Refinement, ClustersDoNotBreakEachOtherAndNeverRaiseTheObjective) {
  for (const int variant : {0, 1, 2, 3}) {
    const Graph graph = band(3000, 5, variant % 2 == 1, variant >= 2);
    for (const int stretch : {2, 3}) {
      const Result outcome =
          run_on(graph, "auto",
                 {{"stretch", stretch}, {"faults", 1}, {"effort", 0.01}, {"early_finish", false}});
      const auto& clusters = outcome.findings.columns.at(0).values;
      EXPECT_NE(clusters.front(), clusters.back());
      EXPECT_TRUE(is_valid(outcome));
      EXPECT_LE(metric(outcome, "edges_after_pruning"), metric(outcome, "edges_after_repair"));
      EXPECT_LE(spanner_figure(outcome, "edges"), metric(outcome, "edges_after_pruning"));
      EXPECT_LT(spanner_figure(outcome, "edges"), metric(outcome, "edges_after_repair"));
    }
  }
}

}  // namespace
}  // namespace lockstep::testing
