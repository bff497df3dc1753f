// Runs the C++ that the docs show. tests/CMakeLists.txt takes it from the pages.
#include <gmock/gmock.h>

#include "lockstep/node_program.hpp"
#include "tests/support/graphs.hpp"
#include "tests/support/runs.hpp"

namespace lockstep::testing {
namespace {

#include "snippets.inc"

TEST(Snippets, DoWhatTheirPagesSay) {
  const Shard shard({}, Graph({5}, {{0, 2}, {1, 2}, {3, 4}}));
  const std::vector<bool> minima = {true, true, false, true, false};
  EXPECT_EQ(Simulation(shard).run_protocol(is_local_minimum), minima);
  const std::vector<LocalMinimum> stepped = Simulation(shard).run(LocalMinimum());
  EXPECT_TRUE(std::ranges::equal(stepped, minima, {}, &LocalMinimum::is_least));
  EXPECT_THAT(Simulation(shard).run_protocol(component_size),
              ::testing::ElementsAre(3, 3, 3, 2, 2));

  Registry registry = builtin_algorithms();
  add_my_spanner(registry);
  const Graph graph = generated("complete:n=6");
  EXPECT_EQ(spanner_of(run_on(graph, "mine", {}, registry)), graph);
  EXPECT_TRUE(
      is_valid(run_on(graph, "ft-conversion", {{"base", "mine"}, {"faults", 2}}, registry)));
}

}  // namespace
}  // namespace lockstep::testing
