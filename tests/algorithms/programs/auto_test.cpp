#include <gmock/gmock.h>

#include "tests/support/graphs.hpp"
#include "tests/support/runs.hpp"

namespace lockstep::testing {
namespace {

TEST(Auto, TakesRoundsByTheDiameterAndNeverManyMoreThanItsTimetable) {
  const std::vector<std::pair<std::string, Round>> diameters = {
      {"complete:n=100", 1},       {"hypercube:dim=5", 5}, {"path:n=30", 29},
      {"grid:rows=3,cols=40", 41}, {"cycle:n=280", 140},   {"path:n=160", 159},
      {"path:n=700", 699}};
  for (const auto& [spec, diameter] : diameters) {
    for (const int stretch : {2, 3}) {
      const auto rounds = [&, graph = generated(spec)](const char* ids, bool early_finish) {
        const Result outcome = run_on(graph, "auto",
                                      {{"stretch", stretch},
                                       {"faults", 1},
                                       {"effort", 0},
                                       {"ids", ids},
                                       {"early_finish", early_finish}});
        EXPECT_TRUE(is_valid(outcome));
        return outcome.statistics.rounds;
      };
      const Round timetable = rounds("names", false);
      const Round limit = 8 * diameter + 10 < timetable ? 8 * diameter + 10 : timetable * 6 / 5;
      for (const char* ids : {"names", "random"})
        EXPECT_LE(rounds(ids, true), limit) << spec << ' ' << stretch;
    }
  }
}

TEST(Auto, ALeaderSharesOutTheSearchOfALargeComponent) {
  const Graph graph = generated("rgg:n=12000,degree=12");
  for (const int stretch : {2, 3}) {
    // A leader in a corner has the most layers to cut into bands.
    const Result outcome = run_on(
        graph, "auto", {{"stretch", stretch}, {"faults", 1}, {"effort", 0.01}, {"ids", "names"}});
    EXPECT_TRUE(is_valid(outcome));
    EXPECT_GE(outcome.effort.jobs_solved, outcome.findings.clusters.value().count + 2);
    EXPECT_LT(spanner_figure(outcome, "cost"), metric(outcome, "cost_after_pruning"));
  }
}

TEST(Auto, ServesComponentsThatFinishEarlyBesideOnesThatDoNot) {
  std::vector<WeightedEdge> edges;
  for (VertexId vertex = 0; vertex < 8; ++vertex) {
    for (VertexId other = 0; other < vertex; ++other) edges.push_back({other, vertex});
  }
  for (VertexId vertex = 10; vertex < 1500; ++vertex) {
    for (const VertexId step : {1, 2}) edges.push_back({vertex - step, vertex});
  }
  const Result outcome = run_on(Graph({1501}, edges), "auto", {{"stretch", 2}, {"effort", 0.01}});
  EXPECT_TRUE(is_valid(outcome));
  EXPECT_LE(outcome.findings.lp.value().lower_bound, spanner_figure(outcome, "cost"));
  EXPECT_THAT(outcome.decided.value().rounds.values.at(0).value(), ::testing::Le(18));
  EXPECT_GT(outcome.decided->max, 1000U);
}

}  // namespace
}  // namespace lockstep::testing
