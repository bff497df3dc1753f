#include "lockstep/lp/core/separation.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "tests/lp/problems.hpp"

namespace lockstep::lp {
namespace {

/// Fails the test by throwing if x is feasible.
Violation violation_of(const Problem& problem, const std::vector<double>& x) {
  return find_violation(problem, x).value();
}

TEST(Separation, FindsTheCoverThatThePlainRelaxationMisses) {
  const Violation violation = violation_of(gadget(100, 2, 2), {1.0 / 3, 1, 1, 1, 1});
  EXPECT_EQ(violation.kind, Violation::Kind::knapsack_cover);
  EXPECT_EQ(violation.edge, 0U);
  EXPECT_EQ(violation.excluded.size(), 1U);
  EXPECT_NEAR(violation.shortfall, 1.0 / 3, 1e-12);
}

TEST(Separation, LeavesOutTheLargestFlow) {
  // The flows 0.1, 0.9 and 0.1 make the 2 * 0.4 that is asked for, but not 0.4 without the second.
  const Violation violation = violation_of(gadget(1, 3, 1), {0.6, 1, 0.1, 0.9, 1, 0.1, 1});
  EXPECT_EQ(violation.excluded, std::vector<std::uint32_t>{3});
  EXPECT_NEAR(violation.shortfall, 0.2, 1e-12);
}

TEST(Separation, IsSharpOnTheCompleteGraph) {
  for (const bool directed : {false, true}) {
    const Problem problem = complete_problem(7, directed, 2);
    const std::vector<double> tight(problem.edges.size(), 3.0 / 8);
    const std::vector<double> short_by_little(problem.edges.size(), 3.0 / 8 - 1e-7);
    EXPECT_FALSE(find_violation(problem, tight));
    EXPECT_TRUE(find_violation(problem, short_by_little));
    EXPECT_FALSE(find_violation(problem, short_by_little, 1e-5));
  }
}

TEST(Separation, FollowsDirections) {
  Problem cycle{3, true, 0, {{0, 1}, {1, 2}, {2, 0}}};
  EXPECT_EQ(violation_of(cycle, {1, 1, 0}).edge, 2U);
  cycle.directed = false;
  EXPECT_FALSE(find_violation(cycle, std::vector<double>{1, 1, 0}));
}

TEST(Separation, CountsFreeEdgesAsBoughtAndAsksNothingOfThem) {
  const Problem problem{3, false, 0, {{0, 1}, {1, 2, 1, true}, {0, 2, 1, true}}};
  EXPECT_FALSE(find_violation(problem, std::vector<double>{0, 0, 0}));
}

TEST(Separation, RejectsValuesOutsideTheBoundsAndTheWrongCount) {
  const Problem problem = gadget(1, 1, 0);
  for (const double bad : {-0.1, 1.1, std::nan("")}) {
    EXPECT_EQ(violation_of(problem, {bad, 1, 1}).kind, Violation::Kind::bounds);
  }
  EXPECT_THROW(find_violation(problem, std::vector<double>{1, 1}), std::invalid_argument);
}

}  // namespace
}  // namespace lockstep::lp
