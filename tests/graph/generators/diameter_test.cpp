#include "lockstep/graph/diameter.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "tests/support/brute_force.hpp"
#include "tests/support/graphs.hpp"

namespace lockstep::testing {
namespace {

TEST(Diameter, IsTheLargestFiniteDistance) {
  for (int seed = 0; seed < 60; ++seed) {
    const Graph graph =
        generated("gnm:n=24,m=" + std::to_string(seed) + ",seed=" + std::to_string(seed));
    std::vector<double> distances = all_distances(graph, {}, {});
    std::erase(distances, HUGE_VAL);
    EXPECT_EQ(diameter_of(graph), std::ranges::max(distances)) << seed;
  }
  EXPECT_EQ(diameter_of(generated("path:n=9,oriented=true")), 8U);
}

}  // namespace
}  // namespace lockstep::testing
