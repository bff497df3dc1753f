#include <gmock/gmock.h>

#include "lockstep/algorithms/calls/find_spanner.hpp"
#include "lockstep/algorithms/toolkit/tilings.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/graphs.hpp"
#include "tests/support/runs.hpp"

namespace lockstep::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

/// Long enough for several tiles, and small enough for brute force.
Graph random_band(RandomStream& random, bool directed, bool weighted) {
  const auto vertices = static_cast<VertexId>(9 + random.below(8));
  const double density = 0.6 + random.uniform() / 2;
  std::vector<WeightedEdge> edges;
  for (VertexId source = 0; source < vertices; ++source) {
    for (VertexId target = directed ? 0 : source; target < vertices; ++target) {
      if (std::max(source, target) - std::min(source, target) <= 3 && random.chance(density))
        edges.push_back({source, target, static_cast<double>(random.below(5))});
    }
  }
  return {{vertices, directed, weighted}, edges};
}

struct TileProblem {
  explicit TileProblem(std::uint64_t seed) : random(seed, "tile problem") {
    graph = random_band(random, seed % 3 == 0, seed % 2 == 0);
    request = {
        std::array{2.0, 3.0, 2.0, 1.5, 2.5, 3.0, 5.0}[seed % 7],
        static_cast<std::uint32_t>(random.below(2)),
        random.chance(0.3) ? FaultKind::edge : FaultKind::vertex,
        random.chance(0.6) ? SpannerRequest::Weights::costs : SpannerRequest::Weights::lengths};
    choices = {{"stretch", request.stretch},
               {"faults", std::int64_t{request.faults}},
               {"fault_kind", request.fault_kind == FaultKind::edge ? "edge" : "vertex"},
               {"weights_are", request.weights_are_costs() ? "costs" : "lengths"},
               {"effort", 0.01},
               {"seed", static_cast<std::int64_t>(seed)}};
  }

  bool is_repaired() const { return !request.has_lengths(graph.shape()) && request.stretch < 4; }
  std::int64_t least_budget() const { return is_repaired() ? 2 : 5; }

  Result run(const std::string& algorithm, const Choices& more) const {
    Choices all = choices;
    all.insert(all.end(), more.begin(), more.end());
    return run_on(graph, algorithm, all);
  }

  RandomStream random;
  Graph graph;
  SpannerRequest request;
  Choices choices;
};

TEST(RoundBudget, AutoIsValidAndInTimeAtEveryBudget) {
  for (std::uint64_t seed = 0; seed < 42; ++seed) {
    const TileProblem problem(seed);
    EXPECT_THROW(problem.run("auto", {{"round_budget", problem.least_budget() - 1}}), InputError);
    for (std::int64_t budget = problem.least_budget(); budget <= 32; ++budget) {
      const Result result = problem.run("auto", {{"round_budget", budget}});
      ASSERT_LE(result.statistics.rounds, budget) << seed;
      ASSERT_TRUE(is_spanner_by_definition(problem.graph, spanner_of(result), problem.request))
          << seed << " within " << budget;
    }
  }
}

TEST(RoundBudget, RefinementMendsAnyStartAndAfterARepairNeverWorsensAValidOne) {
  for (std::uint64_t seed = 0; seed < 42; ++seed) {
    const TileProblem problem(seed);
    const char* objective = problem.request.minimises_cost() ? "cost" : "edges";
    const double of_start = spanner_figure(problem.run("greedy", {}), objective);
    for (std::int64_t budget = problem.least_budget(); budget <= 24; ++budget) {
      const bool is_tolerant = budget % 2 == 0;
      const Result result = problem.run(
          "greedy", {{"tolerant", is_tolerant}, {"refine", true}, {"round_budget", budget}});
      ASSERT_LE(result.statistics.rounds, budget) << seed;
      ASSERT_TRUE(is_spanner_by_definition(problem.graph, spanner_of(result), problem.request))
          << seed << " within " << budget;
      if (is_tolerant && problem.is_repaired()) {
        ASSERT_LE(spanner_figure(result, objective), of_start) << seed << " within " << budget;
      }
    }
  }
}

TEST(RoundBudget, ExistingEdgesStayAndWithRoomTheCheapestAreFound) {
  for (std::uint64_t seed = 0; seed < 42; ++seed) {
    TileProblem problem(seed);
    SpannerOptions options{.settings = {{"effort", 0.1}}};
    for (EdgeIndex edge = 0; edge < problem.graph.edge_count(); ++edge) {
      options.costs.push_back(static_cast<double>(problem.random.below(9)));
      options.keep.push_back(problem.random.chance(0.2));
    }
    const auto cost_within = [&](std::int64_t budget) {
      SpannerOptions limited = options;
      if (budget > 0) limited.settings.emplace_back("round_budget", budget);
      const EdgeSet kept = find_spanner(problem.graph, problem.request, limited);
      EXPECT_TRUE(
          is_spanner_by_definition(problem.graph, problem.graph.subgraph(kept), problem.request));
      double cost = 0;
      for (EdgeIndex edge = 0; edge < kept.size(); ++edge) {
        EXPECT_TRUE(kept[edge] || !options.keep[edge]) << seed << " within " << budget;
        if (kept[edge] && !options.keep[edge]) cost += options.costs[edge];
      }
      return cost;
    };
    for (const std::int64_t budget : {problem.least_budget(), std::int64_t{9}, std::int64_t{21}})
      cost_within(budget);
    EXPECT_LE(cost_within(200), 1.1 * cost_within(0) + 2) << seed;
  }
}

TEST(RoundBudget, AChangeBeyondItsReachLeavesAVertexsEdgesAsTheyWere) {
  constexpr VertexId vertices = 600;
  constexpr VertexId widest_step = 4;
  constexpr std::int64_t budget = 30;
  constexpr VertexId first_changed = 400;
  const auto spanner_without = [&](VertexId cut_from, double stretch) {
    RandomStream random(1, "band");
    std::vector<WeightedEdge> edges;
    for (VertexId target = 1; target < vertices; ++target) {
      for (VertexId step = 1; step <= std::min(widest_step, target); ++step) {
        const bool is_cut = target - step >= cut_from && step == 2;
        if (random.chance(0.9) && !is_cut) edges.push_back({target - step, target});
      }
    }
    return spanner_of(
        run_on(Graph({vertices}, edges), "auto",
               {{"stretch", stretch}, {"faults", 1}, {"round_budget", budget}, {"effort", 0.1}}));
  };
  const auto edges_below = [](const Graph& spanner, VertexId end) {
    std::vector<WeightedEdge> edges(spanner.edges().begin(), spanner.edges().end());
    std::erase_if(edges, [&](const WeightedEdge& edge) { return edge.source >= end; });
    return edges;
  };
  for (const double stretch : {2, 3}) {
    const Graph whole = spanner_without(vertices, stretch);
    const Graph changed = spanner_without(first_changed, stretch);
    constexpr VertexId out_of_reach = first_changed - widest_step * budget;
    EXPECT_EQ(edges_below(whole, out_of_reach), edges_below(changed, out_of_reach));
    EXPECT_NE(edges_below(whole, vertices), edges_below(changed, vertices));
  }
}

TEST(RoundBudget, AFewDozenRoundsComeNearTheLeader) {
  const Graph graph = generated("rgg:n=1500,degree=14");
  for (const auto& [stretch, budget, ratio] : {std::tuple(2, 40, 1.05), std::tuple(3, 100, 1.07)}) {
    Choices choices = {{"stretch", stretch}, {"faults", 1}, {"effort", 0.3}};
    const double of_leader = spanner_figure(run_on(graph, "auto", choices), "edges");
    choices.emplace_back("round_budget", budget);
    const Result result = run_on(graph, "auto", choices);
    EXPECT_LE(spanner_figure(result, "edges"), ratio * of_leader);
    EXPECT_GE(result.findings.clusters.value().count, 4U);
  }
}

TEST(RoundBudget, CountsTheStartsRoundsAndItsAdviceWorks) {
  const Graph graph = generated("rgg:n=200,degree=12");
  const auto run = [&](std::int64_t budget) {
    return run_on(graph, "ft2-distributed",
                  {{"faults", 1},
                   {"schedule", "parallel"},
                   {"iterations", 2},
                   {"radius", 4},
                   {"alpha", 1},
                   {"refine", true},
                   {"round_budget", budget}});
  };
  EXPECT_THAT(
      [&] { run(10); },
      ThrowsMessage<InputError>(HasSubstr(
          "ft2-distributed takes 15 and refinement needs 2 rounds; use --set round_budget=17")));
  const Result repaired = run(17);
  EXPECT_TRUE(is_valid(repaired));
  EXPECT_EQ(repaired.statistics.rounds, 17U);
  EXPECT_EQ(spanner_figure(repaired, "edges"), metric(repaired, "edges_after_repair"));
  EXPECT_LT(spanner_figure(run(60), "edges"), 0.85 * spanner_figure(repaired, "edges"));
}

TEST(RoundBudget, TheUserMaySetTheRadiusAndThePasses) {
  const Graph graph = generated("rgg:n=200,degree=12");
  const auto plan = [&](Choices choices) {
    choices.emplace_back("effort", 0);
    const Result result = run_on(graph, "auto", choices);
    return std::tuple(result.settings.whole("refine_radius"), result.settings.whole("passes"),
                      result.statistics.rounds);
  };
  EXPECT_EQ(plan({{"round_budget", 40}}), std::tuple(4, 4, 40));
  EXPECT_EQ(plan({{"round_budget", 40}, {"passes", 1}}), std::tuple(10, 1, 38));
  EXPECT_EQ(plan({{"round_budget", 40}, {"refine_radius", 6}}), std::tuple(6, 2, 36));
  EXPECT_EQ(plan({{"passes", 0}}), std::tuple(1, 0, 2));
  EXPECT_THROW(plan({{"passes", 0}, {"stretch", 5}}), InputError);
  EXPECT_EQ(plan({{"refine_radius", 2}, {"passes", 9}}), std::tuple(2, 9, 41));
  EXPECT_THAT(
      [&] {
        plan({{"round_budget", 40}, {"refine_radius", 2}, {"passes", 9}});
      },
      ThrowsMessage<InputError>(HasSubstr("use --set round_budget=41")));
  EXPECT_THAT(
      [&] {
        run_on(graph, "derbel", {{"round_budget", 40}});
      },
      ThrowsMessage<InputError>(HasSubstr("add --refine")));
}

TEST(Tilings, CentresAreApartAndEachVertexJoinsANearestOne) {
  const Graph graph = generated("rgg:n=150,degree=7");
  const std::size_t n = graph.vertex_count();
  const std::vector<double> hops = all_distances(graph, {}, {});
  const Shard shard({}, graph);
  for (const std::uint32_t radius : {1, 2, 4}) {
    const Tilings tilings{3, radius, 7};
    Simulation simulation(shard);
    const auto tiles = simulation.run_protocol([&](Node& node) {
      return [](Node& own, const Tilings& plan) -> Protocol<std::vector<Membership>> {
        const Neighbourhood neighbourhood = co_await learn_neighbourhood(own);
        co_return co_await lay_tilings(own, neighbourhood, plan);
      }(node, tilings);
    });
    EXPECT_EQ(simulation.statistics().rounds, 1 + tilings.rounds());
    for (std::uint32_t tiling = 0; tiling < tilings.count; ++tiling) {
      std::vector<VertexId> centres;
      for (VertexId vertex = 0; vertex < n; ++vertex) {
        bool is_best = true;
        for (VertexId other = 0; other < n; ++other)
          is_best &= hops[vertex * n + other] > tilings.spacing() ||
                     !tilings.outranks(tiling, other, vertex);
        if (is_best) centres.push_back(vertex);
      }
      for (VertexId vertex = 0; vertex < n; ++vertex) {
        const auto hops_to = [&](VertexId centre) { return hops[vertex * n + centre]; };
        const double nearest = hops_to(std::ranges::min(centres, {}, hops_to));
        const Membership& tile = tiles[vertex][tiling];
        EXPECT_EQ(hops_to(tile.centre), nearest <= radius ? nearest : 0);
        EXPECT_EQ(std::ranges::count(centres, tile.centre), nearest <= radius ? 1 : 0);
        for (std::size_t port = 0; port < tile.same_cluster.size(); ++port) {
          const VertexId neighbour = shard.neighbours(LocalIndex{vertex})[port];
          EXPECT_EQ(tile.same_cluster[port], tiles[neighbour][tiling].centre == tile.centre);
        }
      }
    }
  }
}

}  // namespace
}  // namespace lockstep::testing
