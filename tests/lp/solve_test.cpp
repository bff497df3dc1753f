#include "lockstep/lp/solve.hpp"

#include <gtest/gtest.h>
#include <hwy/targets.h>

#include <cmath>
#include <cstring>
#include <limits>
#include <thread>

#include "lockstep/lp/core/separation.hpp"
#include "tests/lp/problems.hpp"
#include "tests/lp/reference.hpp"

namespace lockstep::lp {
namespace {

constexpr std::array solvers = {Solver::first_order, Solver::simplex, Solver::integer};
constexpr std::array relaxations = {Relaxation::knapsack_cover, Relaxation::plain,
                                    Relaxation::dk10};

/// What every solution of the knapsack-cover LP promises, converged or not.
void expect_sound(const Problem& problem, const Solution& solution) {
  ASSERT_EQ(solution.x.size(), problem.edges.size());
  EXPECT_FALSE(find_violation(problem, solution.x, 1e-12));
  double cost = 0;
  for (std::size_t index = 0; index < solution.x.size(); ++index) {
    const Edge& edge = problem.edges[index];
    EXPECT_TRUE(!edge.free || solution.x[index] == 1);
    cost += edge.free ? 0 : edge.cost * solution.x[index];
  }
  EXPECT_NEAR(solution.value, cost, 1e-12 * cost);
  EXPECT_LE(solution.lower_bound, solution.value);
}

void expect_brackets(const Solution& solution, double optimum, double gap) {
  EXPECT_TRUE(solution.converged);
  EXPECT_LE(solution.lower_bound, optimum * (1 + 1e-9));
  EXPECT_GE(solution.value, optimum * (1 - 1e-9));
  EXPECT_LE(solution.value - solution.lower_bound, gap * solution.lower_bound);
}

void expect_whole(const Solution& solution) {
  for (const double x : solution.x) ASSERT_TRUE(x == 0 || x == 1) << x;
}

bool same_bits(const Solution& a, const Solution& b) {
  return a.value == b.value && a.lower_bound == b.lower_bound && a.iterations == b.iterations &&
         a.x.size() == b.x.size() &&
         std::memcmp(a.x.data(), b.x.data(), a.x.size() * sizeof(double)) == 0;
}

Problem side_by_side(Problem problem, const Problem& other) {
  for (Edge edge : other.edges) {
    edge.source += problem.vertices;
    edge.target += problem.vertices;
    problem.edges.push_back(edge);
  }
  problem.vertices += other.vertices;
  return problem;
}

/// One part with enough paths and edges to be shared between threads, and several small ones.
Problem large_problem(std::uint32_t faults) {
  Problem problem = random_problem({400, 14, false, faults, faults == 1}, faults);
  for (std::uint32_t seed = 0; seed < 4; ++seed) {
    problem = side_by_side(problem, random_problem({12, 70, false, faults, true}, seed));
  }
  return problem;
}

TEST(Simplex, MatchesTheEnumeratedLpOfEveryRelaxation) {
  for (std::uint32_t seed = 0; seed < 48; ++seed) {
    SCOPED_TRACE(seed);
    const Problem problem = mixed_problem(8, 75, seed);
    for (const Relaxation relaxation : relaxations) {
      const Solution solution = solve(problem, {Solver::simplex, relaxation});
      expect_brackets(solution, enumerated_optimum(problem, relaxation), 1e-9);
      if (relaxation == Relaxation::knapsack_cover) expect_sound(problem, solution);
    }
  }
}

TEST(Simplex, GivesTheClosedFormsOfCompleteGraphs) {
  for (const bool directed : {false, true}) {
    for (const std::uint32_t r : {0U, 1U, 3U}) {
      const Problem problem = complete_problem(8, directed, r);
      const double n = problem.vertices;
      const auto edges = static_cast<double>(problem.edges.size());
      const double covered = edges * (r + 1) / (n + r - 1);
      expect_brackets(solve(problem, {Solver::simplex}), covered, 1e-9);
      expect_brackets(solve(problem, {Solver::simplex, Relaxation::plain}), covered, 1e-9);
      expect_brackets(solve(problem, {Solver::simplex, Relaxation::dk10}), edges / (n - r - 1),
                      1e-9);
    }
  }
}

TEST(Simplex, GivesTheClosedFormsOfTheGadget) {
  constexpr double dear = 1000;
  for (const std::uint32_t r : {1U, 2U, 7U}) {
    const Problem problem = gadget(dear, r, r);
    expect_brackets(solve(problem, {Solver::simplex}), dear + 2 * r, 1e-9);
    expect_brackets(solve(problem, {Solver::simplex, Relaxation::dk10}), dear + 2 * r, 1e-9);
    expect_brackets(solve(problem, {Solver::simplex, Relaxation::plain}), dear / (r + 1) + 2 * r,
                    1e-9);
  }
}

TEST(FirstOrder, BracketsTheOptimum) {
  for (std::uint32_t seed = 0; seed < 96; ++seed) {
    SCOPED_TRACE(seed);
    const Problem problem = seed < 64 ? mixed_problem(9, 80, seed) : mixed_problem(18, 50, seed);
    const double optimum = solve(problem, {Solver::simplex}).value;
    for (const double gap : {0.5, 1e-2, 1e-4}) {
      const Solution solution = solve(problem, {.gap = gap});
      expect_sound(problem, solution);
      expect_brackets(solution, optimum, gap);
    }
  }
}

TEST(FirstOrder, GivesTheClosedFormOfCompleteGraphs) {
  for (const bool directed : {false, true}) {
    for (const std::uint32_t r : {0U, 1U, 5U, 27U}) {
      const Problem problem = complete_problem(30, directed, r);
      const Solution solution = solve(problem, {.gap = 1e-4});
      const auto edges = static_cast<double>(problem.edges.size());
      expect_brackets(solution, edges * (r + 1) / (29 + r), 1e-4);
      EXPECT_EQ(solution.paths, 28 * problem.edges.size());
    }
  }
}

TEST(FirstOrder, GivesTheSameBitsOnAnyThreadsAndInstructionSet) {
  const std::int64_t supported = hwy::SupportedTargets();
  constexpr double gap = 0.04;
  for (const auto& [faults, relaxation] : {std::pair(0U, Relaxation::knapsack_cover),
                                           {1U, Relaxation::knapsack_cover},
                                           {3U, Relaxation::knapsack_cover},
                                           {0U, Relaxation::triangle},
                                           {1U, Relaxation::triangle}}) {
    const Problem problem = large_problem(faults);
    const Solution expected = solve(problem, {.relaxation = relaxation, .gap = gap});
    expect_sound(problem, expected);
    EXPECT_TRUE(expected.converged);
    for (const unsigned threads : {2U, 5U}) {
      EXPECT_TRUE(same_bits(
          solve(problem, {.relaxation = relaxation, .gap = gap, .threads = threads}), expected))
          << threads;
    }
    // With the best target taken away each time, down to the scalar one.
    for (std::int64_t targets = supported; targets != 0; targets &= targets - 1) {
      hwy::SetSupportedTargetsForTest(targets);
      EXPECT_TRUE(same_bits(solve(problem, {.relaxation = relaxation, .gap = gap}), expected))
          << hwy::TargetName(targets & -targets);
    }
    hwy::SetSupportedTargetsForTest(0);
  }
}

TEST(FirstOrder, GivesUpOnAGapBeyondItsPrecision) {
  const Problem problem = mixed_problem(12, 70, 2);
  const Solution solution = solve(problem, {.gap = 1e-12});
  expect_sound(problem, solution);
  EXPECT_FALSE(solution.converged);
  EXPECT_LE(solution.value, solution.lower_bound * (1 + 1e-4));
}

TEST(Integer, MatchesBruteForce) {
  int fractional_lps = 0;
  for (std::uint32_t seed = 0; seed < 48; ++seed) {
    SCOPED_TRACE(seed);
    Problem problem = mixed_problem(seed % 2 == 1 ? 5 : 6, 90, seed);
    problem.faults /= 2;
    problem.edges.resize(std::min<std::size_t>(problem.edges.size(), 16));
    for (Edge& edge : problem.edges) edge.cost *= seed % 3 == 0 ? 0.37 : 1;
    const Solution solution = solve(problem, {Solver::integer});
    expect_sound(problem, solution);
    expect_whole(solution);
    expect_brackets(solution, brute_force_optimum(problem), 1e-6);
    if (solve(problem, {Solver::simplex}).value < solution.value - 1) ++fractional_lps;
  }
  EXPECT_GT(fractional_lps, 5) << "too few cases needed branching";
}

TEST(Integer, ReturnsASpannerAndABoundWhenTimeRunsOut) {
  // The limits fall before, in and after the root LP, or thereabouts. The optimum is a star.
  for (const auto& [vertices, limit] : {std::pair{40U, 1e-9}, {34U, 0.3}, {14U, 0.3}}) {
    const Problem problem = complete_problem(vertices, false, 0);
    const Solution solution = solve(problem, {.solver = Solver::integer, .time_limit_s = limit});
    expect_sound(problem, solution);
    expect_whole(solution);
    EXPECT_GT(solution.lower_bound, 0);
    EXPECT_LE(solution.lower_bound, vertices - 1);
    EXPECT_TRUE(!solution.converged || solution.value == vertices - 1);
  }
}

TEST(Solve, HandlesProblemsWithNothingToDecide) {
  Problem costless = complete_problem(6, false, 1);
  for (Edge& edge : costless.edges) edge.cost = 0;
  Problem met_by_free_edges = gadget(5, 2, 1);
  for (Edge& edge : met_by_free_edges.edges) edge.free = edge.cost == 1;
  const std::vector<std::pair<Problem, double>> cases = {
      {Problem{}, 0},
      {Problem{5, true, 1, {}}, 0},
      {costless, 0},
      {met_by_free_edges, 0},
      {complete_problem(6, false, 6), 15},
      {complete_problem(6, true, std::numeric_limits<std::uint32_t>::max()), 30}};
  for (const auto& [problem, optimum] : cases) {
    for (const Solver solver : solvers) {
      const Solution solution = solve(problem, {solver});
      expect_sound(problem, solution);
      expect_brackets(solution, optimum, 0);
    }
  }
}

TEST(Solve, HandlesCostsOfVeryDifferentSizes) {
  for (std::uint32_t seed = 0; seed < 48; ++seed) {
    SCOPED_TRACE(seed);
    Problem problem = mixed_problem(9, 90, seed);
    std::mt19937 random(seed);
    for (Edge& edge : problem.edges) {
      const auto exponent = seed < 24 ? random() % 22 : random() % 4 / 3 * 21;
      edge.cost = 1e-9 * std::pow(10.0, static_cast<double>(exponent));
    }
    const Solution exact = solve(problem, {Solver::simplex});
    const Solution approximate = solve(problem, {.gap = 1e-3});
    expect_sound(problem, exact);
    expect_sound(problem, approximate);
    EXPECT_TRUE(exact.converged);
    expect_brackets(approximate, exact.value, 1e-3);
  }
}

TEST(Solve, ReportsProgressOnTheCallingThreadAndEndsWithTheResult) {
  std::vector<Progress> reports;
  const auto caller = std::this_thread::get_id();
  const auto record = [&](const Progress& progress) {
    EXPECT_EQ(std::this_thread::get_id(), caller);
    reports.push_back(progress);
  };
  const Solution solution = solve(large_problem(1), {.threads = 2, .on_progress = record});
  ASSERT_GT(reports.size(), 2U);
  for (const Progress& report : reports) {
    EXPECT_LE(report.lower_bound, solution.value);
    EXPECT_GE(report.value, solution.lower_bound);
  }
  EXPECT_EQ(reports.back().iterations, solution.iterations);
  EXPECT_EQ(reports.back().value, solution.value);
  EXPECT_EQ(reports.back().lower_bound, solution.lower_bound);
}

TEST(Solve, RunsOnSeveralThreadsAtOnce) {
  const Problem problem = mixed_problem(7, 85, 2);
  for (const Solver solver : solvers) {
    const double expected = solve(problem, {solver}).value;
    std::vector<std::jthread> threads(4);
    for (std::jthread& thread : threads) {
      thread = std::jthread([&] { EXPECT_EQ(solve(problem, {solver}).value, expected); });
    }
  }
}

TEST(Solve, PrintsNothing) {
  testing::internal::CaptureStdout();
  testing::internal::CaptureStderr();
  for (const Solver solver : solvers) solve(mixed_problem(7, 85, 2), {solver});
  EXPECT_EQ(testing::internal::GetCapturedStdout() + testing::internal::GetCapturedStderr(), "");
}

TEST(Solve, RejectsBadOptions) {
  const std::vector<Options> bad = {{.gap = 0},
                                    {.gap = std::nan("")},
                                    {.threads = 0},
                                    {.time_limit_s = 0},
                                    {.relaxation = Relaxation::plain},
                                    {.relaxation = Relaxation::dk10}};
  for (const Options& options : bad) EXPECT_THROW(solve({}, options), std::invalid_argument);
}

TEST(Solve, RejectsBadEdges) {
  for (const Edge bad : {Edge{1, 0}, Edge{2, 2}, Edge{0, 9999}, Edge{0, 400, -1}}) {
    Problem problem = large_problem(0);
    problem.edges.front() = {0, 1};
    problem.edges.push_back(bad);
    EXPECT_THROW(solve(problem, {.threads = 2}), std::invalid_argument);
  }
}

}  // namespace
}  // namespace lockstep::lp
