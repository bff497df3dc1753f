#include <gtest/gtest.h>

#include "lockstep/algorithms/spanners/paper/ft2_distributed.hpp"
#include "lockstep/graph/adjacency.hpp"
#include "lockstep/lp/core/separation.hpp"
#include "tests/support/graphs.hpp"
#include "tests/support/runs.hpp"

namespace lockstep::testing {
namespace {

double exact_optimum(const lp::Problem& problem) {
  return lp::solve(problem, {.solver = lp::Solver::simplex}).value;
}

Protocol<Bytes> record_in_partition(Node& node, const std::vector<std::uint64_t>& cluster_of) {
  const Neighbourhood neighbourhood = co_await learn_neighbourhood(node);
  Membership membership;
  for (const VertexId neighbour : neighbourhood.ids) {
    membership.same_cluster.push_back(cluster_of[neighbour] == cluster_of[node.id()]);
  }
  co_return describe_member(node, neighbourhood, membership, {});
}

/// From the records that members really send.
double sum_of_cluster_optima(const Graph& graph, const std::vector<std::uint64_t>& cluster_of,
                             std::uint32_t faults) {
  const Shard shard({}, graph);
  const std::vector<Bytes> records = Simulation(shard).run_protocol(
      [&](Node& node) { return record_in_partition(node, cluster_of); });
  std::vector<ByteWriter> clusters(std::ranges::max(cluster_of) + 1);
  for (VertexId vertex = 0; vertex < graph.vertex_count(); ++vertex) {
    clusters[cluster_of[vertex]].blob(records[vertex]);
  }
  double sum = 0;
  for (const ByteWriter& cluster : clusters) {
    ByteReader reader(cluster);
    sum +=
        exact_optimum(lp_problem(ClusterView(reader, graph.directed(), graph.weighted()), faults));
  }
  return sum;
}

TEST(ClusterLp, OptimaSumToAtMostTheWholeOnAnyPartition) {
  for (std::uint32_t seed = 0; seed < 120; ++seed) {
    const Graph graph = small_random_graph(seed, seed % 2 == 0, seed % 3 == 0, 10);
    const std::uint32_t faults = seed / 6 % 3;
    const double whole = exact_optimum(lp_problem(graph, faults));
    RandomStream random(seed, "partition");
    std::vector<std::uint64_t> cluster_of(graph.vertex_count());
    EXPECT_NEAR(sum_of_cluster_optima(graph, cluster_of, faults), whole, 1e-6);
    for (std::uint64_t& cluster : cluster_of) cluster = random.below(2 + seed % 3);
    EXPECT_LE(sum_of_cluster_optima(graph, cluster_of, faults), whole + 1e-6);
  }
}

// With the paper's own definition of LP(C), the singletons would sum to 12.
TEST(ClusterLp, KeepsToTheLemmaOnK4) {
  const Graph k4 = generated("complete:n=4");
  EXPECT_NEAR(exact_optimum(lp_problem(k4, 2)), 6, 1e-9);
  EXPECT_NEAR(sum_of_cluster_optima(k4, {0, 1, 2, 3}, 2), 0, 1e-9);
  EXPECT_NEAR(sum_of_cluster_optima(k4, {0, 0, 1, 1}, 2), 2, 1e-9);
}

/// By EdgeIndex, after checking that both ends of each edge agree.
std::vector<double> averaged_values(const Graph& graph, const Ft2Plan& plan) {
  const Shard shard({}, graph);
  const std::vector<Ft2Result> nodes =
      Simulation(shard).run_protocol([&](Node& node) { return ft2_distributed(node, plan); });
  const Adjacency edges_at(graph, Adjacency::Side::both);
  std::vector<double> x(graph.edge_count(), -1);
  for (VertexId vertex = 0; vertex < graph.vertex_count(); ++vertex) {
    for (std::size_t index = 0; index < edges_at[vertex].size(); ++index) {
      const double value = to_real(nodes[vertex].x.at(index));
      const double earlier = std::exchange(x[edges_at[vertex][index].edge], value);
      EXPECT_TRUE(earlier < 0 || earlier == value);
    }
  }
  return x;
}

TEST(Averaging, PassesTheSeparationOracleWithinItsCostBound) {
  for (const std::string kind : {"", ",directed=true,weights=1..9"}) {
    const Graph graph = generated("rgg:n=120,degree=9" + kind);
    for (const std::uint32_t faults : {0, 1, 2}) {
      const lp::Problem problem = lp_problem(graph, faults);
      const double near_optimum = lp::solve(problem, {.gap = 0.001}).value;
      const auto cost_ratio = [&](Averaging averaging, std::uint32_t iterations) {
        const std::vector<double> x = averaged_values(
            graph, {cluster_lp_task(Decomposition::padded(120, 0.25, 0.01), {faults}), iterations,
                    Schedule::parallel, averaging});
        EXPECT_FALSE(lp::find_violation(problem, x));
        double cost = 0;
        for (EdgeIndex edge = 0; edge < x.size(); ++edge) cost += graph.edge(edge).weight * x[edge];
        return cost / near_optimum;
      };
      EXPECT_LT(cost_ratio(Averaging::paper, 40), 4.05);
      EXPECT_LT(cost_ratio(Averaging::tight, 12), 1.25);
      // Many vertices are never padded in one iteration.
      EXPECT_GT(cost_ratio(Averaging::tight, 1), 1);
    }
  }
}

TEST(Ft2Distributed, BothSchedulesGiveOneSpannerInTheirOwnRounds) {
  const Graph graph = generated("rgg:n=150,degree=12");
  Choices choices = {
      {"faults", 1}, {"alpha", 1.0}, {"iterations", 9}, {"radius", 11}, {"averaging", "tight"}};
  const Result in_turn = run_on(graph, "ft2-distributed", choices);
  choices.emplace_back("schedule", "parallel");
  const Result at_once = run_on(graph, "ft2-distributed", choices);
  EXPECT_EQ(spanner_of(in_turn), spanner_of(at_once));
  EXPECT_LT(spanner_of(in_turn).edge_count(), graph.edge_count());
  EXPECT_EQ(in_turn.statistics.rounds, 9 * (3 * 11 + 1) + 3);
  EXPECT_EQ(at_once.statistics.rounds, (3 * 11 + 1) + 3);
}

TEST(Ft2Distributed, EpsilonBringsTheLpWithinThatFactorAndItsBoundIsBelowTheOptimum) {
  const Graph graph = generated("rgg:n=60,degree=8");
  const double optimum = exact_optimum(lp_problem(graph, 1));
  const LpFigures lp =
      run_on(graph, "ft2-distributed", {{"faults", 1}, {"epsilon", 0.2}}).findings.lp.value();
  EXPECT_GE(lp.value, optimum);
  EXPECT_LE(lp.value, 1.2 * optimum);
  EXPECT_LE(lp.lower_bound, optimum + 1e-9);
  EXPECT_GT(lp.lower_bound, 0.98 * optimum);
}

TEST(Ft2Lll, ASmallAlphaForcesResamplingOfBothKindsAndStillEndsValid) {
  const Graph graph = generated("rgg:n=200,degree=25");
  const Result outcome = run_on(graph, "ft2-lll", {{"faults", 1}, {"alpha", 1.3}});
  EXPECT_GT(metric(outcome, "edge_event_resamplings"), 0);
  EXPECT_TRUE(is_valid(outcome));
  EXPECT_LT(outcome.subgraph->edge_count(), graph.edge_count());

  const Result hopeless =
      run_on(generated("complete:n=30"), "ft2-lll", {{"alpha", 0.2}, {"max_sweeps", 50}});
  EXPECT_GT(metric(hopeless, "cost_event_resamplings"), 0);
  EXPECT_EQ(hopeless.findings.notes.size(), 1);
}

}  // namespace
}  // namespace lockstep::testing
