#include "lockstep/lp/covering_lp.hpp"

#include <gmock/gmock.h>

#include <cmath>

#include "lockstep/support/random.hpp"

namespace lockstep::lp {
namespace {

TEST(CoveringLp, BracketsKnownOptima) {
  CoveringLp<int> odd_cycle;
  for (int vertex = 0; vertex < 9; ++vertex) odd_cycle.require({vertex, (vertex + 1) % 9});
  const auto half = odd_cycle.solve(0.001);
  EXPECT_TRUE(half.converged && half.lower_bound <= 4.5 && 4.5 <= half.value + 1e-12);
  EXPECT_LE(half.value, 1.001 * half.lower_bound);

  CoveringLp<std::string> diet(HUGE_VAL);
  diet.set_cost("bread", 2);
  diet.set_cost("milk", 3.5);
  diet.set_cost("air", 0);
  diet.set_cost("gold", 1e9);
  diet.require_weighted({{"bread", 4}, {"milk", 8}}, 100);
  diet.require_weighted({{"bread", 3}, {"milk", 1}}, 30);
  diet.require({"air", "gold"}, 7);
  const auto meal = diet.solve(1e-4);
  EXPECT_TRUE(meal.converged && meal.lower_bound <= 45.5 && 45.5 <= meal.value + 1e-9);
  EXPECT_EQ(meal.x.at("gold"), 0);
  EXPECT_EQ(CoveringLp<>().solve().value, 0);
}

// A solution and duals are planted that fit each other, so the optimum is known.
TEST(CoveringLp, BracketsPlantedOptimaOfAnyScale) {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    RandomStream random(seed, "covering");
    const auto amount = [&] { return std::exp((random.uniform() - 0.5) * double(seed % 8)); };
    std::vector<double> x(2 + random.below(30));
    for (double& value : x)
      value = random.chance(0.3) ? 0 : random.chance(0.2) ? 1 : random.uniform();
    std::vector<double> costs(x.size());
    std::vector<std::pair<std::map<std::size_t, double>, double>> rows(1 + random.below(40));
    CoveringLp<std::size_t> program;
    for (auto& [terms, floor] : rows) {
      for (int term = 0; term < 4; ++term) terms[random.below(x.size())] = amount();
      const double dual = random.chance(0.3) ? 0 : amount();
      for (const auto& [variable, coefficient] : terms) {
        floor += (dual == 0 ? 0.7 : 1) * coefficient * x[variable];
        costs[variable] += dual * coefficient;
      }
      program.require_weighted(terms, floor);
    }
    double optimum = 0;
    for (std::size_t variable = 0; variable < x.size(); ++variable) {
      costs[variable] *= x[variable] == 0 ? 1.5 : x[variable] == 1 ? 0.5 : 1;
      program.set_cost(variable, costs[variable]);
      optimum += costs[variable] * x[variable];
    }
    const auto found = program.solve();
    EXPECT_TRUE(found.converged) << seed;
    EXPECT_LE(found.lower_bound, optimum * (1 + 1e-12)) << seed;
    EXPECT_LE(found.value, 1.01 * optimum) << seed;
    for (const auto& [terms, floor] : rows) {
      double sum = 0;
      for (const auto& [variable, coefficient] : terms) sum += coefficient * found.x.at(variable);
      EXPECT_GE(sum, floor * (1 - 1e-11)) << seed;
    }
    for (const auto& [variable, value] : found.x) EXPECT_TRUE(0 <= value && value <= 1);
  }
}

TEST(CoveringLp, RefusesWhatHasNoSolutionOrIsNoCoveringLp) {
  const auto refused = [](double coefficient, double floor, double cost, const char* cause) {
    CoveringLp<> program;
    program.set_cost(0, cost);
    program.require_weighted({{0, coefficient}}, floor);
    EXPECT_THAT([&] { program.solve(); },
                ::testing::ThrowsMessage<std::invalid_argument>(::testing::HasSubstr(cause)));
  };
  refused(1, 2, 1, "row 1 of the covering LP cannot be met");
  refused(-1, 1, 1, "coefficients");
  refused(1, NAN, 1, "floors");
  refused(1, 1, HUGE_VAL, "costs");
}

}  // namespace
}  // namespace lockstep::lp
