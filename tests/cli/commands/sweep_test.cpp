#include <fmt/format.h>

#include "tests/support/command.hpp"

namespace lockstep::testing {
namespace {

using ::testing::HasSubstr;

constexpr std::string_view sweep_lists = R"(
graph = ["path:n={n}", "complete:n={n}"]
algorithm = ["bfs", "derbel"]
knows_n = [true, false]
seed = [1, 2]
)";

TEST(Sweep, GivesOneRowARunSkipsFinishedOnesAndFitsTheGrowth) {
  const TempDir dir;
  const auto sweep = [&](const std::string& sizes, const std::string& out, int ranks) {
    const std::string config = dir.write("s.toml", fmt::format("n = {}{}", sizes, sweep_lists));
    return call(fmt::format("sweep {} --out {}", config, dir / out), ranks);
  };
  // bfs has no `knows_n`, so it runs once for the two values.
  EXPECT_THAT(sweep("[32, 64]", "a", 3), ExitsWith(0, "24 runs: 24 ok, 0 not; 0 taken"));
  const Finished longer = sweep("[32, 64, 128, 256]", "a", 2);
  EXPECT_THAT(longer, ExitsWith(0, "48 runs: 48 ok, 0 not; 24 taken"));
  EXPECT_THAT(longer.out, HasSubstr("rounds [path:n={n}, bfs] = 1 n^1\n"));
  EXPECT_THAT(longer.out, HasSubstr("rounds [path:n={n}, derbel, knows_n=false] = 5\n"));
  EXPECT_EQ(std::ranges::count(read_file(dir / "a/results.csv"), '\n'), 1 + 48);

  EXPECT_THAT(sweep("[32, 64, 128, 256]", "b", 1), Succeeds());
  EXPECT_EQ(read_file(dir / "a/fits.csv"), read_file(dir / "b/fits.csv"));
}

TEST(Sweep, RecordsAFailedRunAndGoesOn) {
  const TempDir dir;
  dir.write("g.txt", "a b\nb c\nc a\n");
  const std::string config =
      dir.write("s.toml", "graph = ['g.txt', 'absent.txt', 'gnm:n=3,m=9', 'path:n=4']");
  EXPECT_THAT(call(fmt::format("sweep {} --out {}", config, dir / "a"), 2),
              ExitsWith(3, "4 runs: 2 ok, 2 not"));
  EXPECT_THAT(read_file(dir / "a/results.csv"),
              ::testing::AllOf(HasSubstr("\n1,ok,"), HasSubstr("\n2,failed,")));
  EXPECT_THAT(call(fmt::format("sweep {} --set fault=1 --out {}", config, dir / "b")),
              ExitsWith(2, "did you mean 'faults'"));
  EXPECT_THAT(call(fmt::format("sweep {} --out {}", config, dir / "")),
              ExitsWith(2, "holds no sweep"));
}

}  // namespace
}  // namespace lockstep::testing
