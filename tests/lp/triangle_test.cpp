#include <gtest/gtest.h>

#include <cmath>
#include <coin/ClpSimplex.hpp>
#include <fstream>

#include "lockstep/lp/bound.hpp"
#include "lockstep/lp/core/presolve.hpp"
#include "lockstep/lp/core/two_hop_paths.hpp"
#include "lockstep/lp/mps.hpp"
#include "lockstep/lp/triangle/spoke_cuts.hpp"
#include "tests/lp/problems.hpp"
#include "tests/lp/reference.hpp"
#include "tests/support/temp_dir.hpp"

namespace lockstep::lp {
namespace {

Problem undirected_problem(std::uint32_t vertices, unsigned edge_percent, std::uint32_t seed) {
  return mixed_problem(vertices, edge_percent, 2 * seed);
}

TEST(TriangleLp, BothSolversBracketItsOptimumWithAFeasibleSolution) {
  for (std::uint32_t seed = 0; seed < 32; ++seed) {
    SCOPED_TRACE(seed);
    const Problem problem = undirected_problem(10, 75, seed);
    const double optimum = triangle_optimum(problem);
    for (const Solver solver : {Solver::first_order, Solver::simplex}) {
      const Solution solution =
          solve(problem, {.solver = solver, .relaxation = Relaxation::triangle, .gap = 1e-3});
      EXPECT_TRUE(solution.converged);
      EXPECT_LE(solution.lower_bound, optimum * (1 + 1e-9));
      EXPECT_LE(solution.value, optimum * (1 + 1e-3));
      EXPECT_NEAR(triangle_optimum(problem, solution.x), solution.value, 1e-9 * optimum);
    }
  }
}

TEST(TriangleLp, GivesTheClosedFormOfCompleteGraphs) {
  constexpr double n = 30;
  for (const std::uint32_t faults : {0U, 1U, 4U}) {
    const double optimum = (faults + 1) * n * (n - 1) / (n + 2 * faults);
    const Solution solution = solve(complete_problem(30, false, faults),
                                    {.relaxation = Relaxation::triangle, .gap = 1e-3});
    EXPECT_LE(solution.lower_bound, optimum);
    EXPECT_GE(solution.lower_bound, optimum * 0.999);
  }
}

TEST(TriangleLp, ConvergesOnCostsOfVeryDifferentSizes) {
  for (const double unit : {1e-200, 1.0, 1e200}) {
    Problem problem = random_problem({25, 60, false, 1}, 1);
    for (std::size_t edge = 0; edge < problem.edges.size(); ++edge) {
      problem.edges[edge].cost = unit * std::pow(10.0, static_cast<double>(edge * 7 % 19));
    }
    EXPECT_TRUE(solve(problem, {.relaxation = Relaxation::triangle}).converged) << unit;
  }
}

TEST(TriangleLp, IsRefusedForArcs) {
  EXPECT_THROW(solve(complete_problem(4, true, 0), {.relaxation = Relaxation::triangle}),
               std::invalid_argument);
}

TEST(TriangleLp, CbcFindsTheOptimumOnIt) {
  for (std::uint32_t seed = 0; seed < 16; ++seed) {
    const Problem problem = undirected_problem(6, 85, seed);
    EXPECT_EQ(solve(problem, {.solver = Solver::integer, .relaxation = Relaxation::triangle}).value,
              brute_force_optimum(problem))
        << seed;
  }
}

TEST(IntegerBound, NeverExceedsTheOptimum) {
  for (std::uint32_t seed = 0; seed < 64; ++seed) {
    const Problem problem = mixed_problem(seed % 2 == 0 ? 7 : 5, 70, seed);
    const double bound = integer_bound(problem);
    EXPECT_LE(bound, brute_force_optimum(problem)) << seed;
    EXPECT_GE(bound, 0.99 * solve(problem).lower_bound) << seed;
  }
}

TEST(IntegerBound, BeatsTheTriangleLpOnAnyThreads) {
  const Problem problem = random_problem({40, 35, false, 0}, 1);
  const double bound = integer_bound(problem);
  EXPECT_GT(bound, solve(problem, {.relaxation = Relaxation::triangle, .gap = 1e-3}).value + 1);
  EXPECT_EQ(integer_bound(problem, {.threads = 3}), bound);
}

/// A random valid spanner, and a random choice of paths for each edge that it leaves out: the
/// values of the corners, and then of the edges.
std::vector<float> whole_solution(const detail::Triangles& triangles, std::mt19937& random) {
  std::vector<float> values(triangles.corners() + triangles.need.size());
  const auto x = [&](detail::Corner corner) -> float& {
    return values[triangles.corners() + triangles.edge_at[corner]];
  };
  for (std::size_t edge = 0; edge < triangles.need.size(); ++edge) {
    values[triangles.corners() + edge] = edge == triangles.stand_in || random() % 2 == 0 ? 1 : 0;
  }
  std::vector<std::vector<detail::Corner>> paths(triangles.need.size());
  triangles.for_each_corner([&](detail::Corner own, detail::Corner one, detail::Corner other) {
    if (x(one) * x(other) == 1) paths[triangles.edge_at[own]].push_back(own);
  });
  for (std::size_t edge = 0; edge < paths.size(); ++edge) {
    float& kept = values[triangles.corners() + edge];
    if (paths[edge].size() < triangles.need[edge]) kept = 1;
    std::ranges::shuffle(paths[edge], random);
    for (std::size_t path = 0; kept == 0 && path < triangles.need[edge]; ++path)
      values[paths[edge][path]] = 1;
  }
  return values;
}

TEST(SpokeCuts, HoldForEverySpanner) {
  std::mt19937 random(1);
  detail::Team team(1);
  std::size_t cuts_tried = 0;
  for (std::uint32_t seed = 0; seed < 16; ++seed) {
    const Problem problem = undirected_problem(9, 90, seed);
    for (const detail::Part& part :
         presolve(list_two_hop_paths(problem, team), Relaxation::triangle).parts) {
      const detail::Triangles triangles(part.covering);
      std::vector<Edge> edges;
      for (const detail::EdgeId edge : part.edges) edges.push_back(problem.edges[edge]);
      // Any point will do to draw cuts of every kind.
      std::vector<float> x(triangles.need.size());
      std::vector<float> flows(triangles.corners());
      for (float& value : x) value = static_cast<float>(random() % 100) / 100;
      for (detail::Corner corner = 0; corner < flows.size(); ++corner) {
        flows[corner] = triangles.has_flow(corner) ? static_cast<float>(random() % 60) / 100 : 0;
      }
      const auto cuts = detail::SpokeCuts(triangles, edges).separate(x, flows, team).cuts;
      cuts_tried += cuts.size();
      for (int trial = 0; trial < 60; ++trial) {
        const std::vector<float> values = whole_solution(triangles, random);
        for (const detail::Inequality& cut : cuts) {
          float sum = 0;
          for (const auto [variable, coefficient] : cut.terms)
            sum += coefficient * values[variable];
          ASSERT_GE(sum, cut.floor) << seed;
        }
      }
    }
  }
  EXPECT_GT(cuts_tried, 1000);
}

TEST(Mps, IsReadByClpAsTheSameProgram) {
  const lockstep::testing::TempDir folder;
  const std::string path = folder / "spanner.mps";
  for (std::uint32_t seed = 0; seed < 16; ++seed) {
    const Problem problem = mixed_problem(8, 70, seed);
    for (const Relaxation relaxation :
         {Relaxation::knapsack_cover, Relaxation::plain, Relaxation::dk10, Relaxation::triangle}) {
      if (relaxation == Relaxation::triangle && problem.directed) continue;
      const Options options{.solver = Solver::simplex, .relaxation = relaxation};
      std::ofstream file(path);
      write_mps(problem, options, [&](std::string_view text) { file << text; });
      file.close();
      ClpSimplex model;
      model.setLogLevel(0);
      ASSERT_EQ(model.readMps(path.c_str()), 0);
      model.dual();
      EXPECT_NEAR(model.objectiveValue(), solve(problem, options).value, 1e-5) << seed;
    }
  }
}

}  // namespace
}  // namespace lockstep::lp
