#include "tests/support/command.hpp"

namespace lockstep::testing {
namespace {

TEST(Bounds, RunAndVerifyGiveTheSameOneOnAnyRanks) {
  const TempDir dir;
  const std::string request =
      " --graph rgg:n=40,degree=9,weights=1..20 --stretch 2.5 --faults 1 --set minimise=cost";
  ASSERT_THAT(call_in(dir, "run --out a" + request, 3),
              ExitsWith(0, "optimal: it meets the proved lower bound"));
  const nlohmann::json spanner = summary_in(dir / "a").at("spanner");
  EXPECT_EQ(spanner.at("optimal"), true);
  EXPECT_NEAR(spanner.at("lower_bound").get<double>(), spanner.at("cost").get<double>(), 1e-6);
  ASSERT_THAT(call_in(dir, "run --algorithm ft-greedy --set lower_bound=true --out b" + request),
              ExitsWith(0, "above the optimum"));
  EXPECT_EQ(summary_in(dir / "b").at("spanner").at("lower_bound"), spanner.at("lower_bound"));
  EXPECT_THAT(call_in(dir, "verify --lower-bound --spanner a/spanner.csv" + request, 2),
              ExitsWith(0, "optimal"));
  EXPECT_THAT(call_in(dir, "verify --lower-bound --spanner b/spanner.csv" + request),
              ExitsWith(0, "% above the optimum"));
}

TEST(Bounds, LpWritesMpsAndOverwritesNothingUnasked) {
  const TempDir dir;
  dir.write("g.txt", "a b\nb c\nc a\n");
  const std::string command = "lp --graph g.txt --relaxation triangle --mps ";
  EXPECT_THAT(call_in(dir, command + "t.mps", 2), ExitsWith(0, "(proved)"));
  EXPECT_THAT(read_file(dir / "t.mps"), ::testing::HasSubstr(" x_0_1 cost 1\n"));
  EXPECT_THAT(call_in(dir, command + "t.mps"), ExitsWith(2, "--force"));
  EXPECT_THAT(call_in(dir, command + "t.mps --force"), Succeeds());
  EXPECT_THAT(call_in(dir, command + "g.txt --force"), ExitsWith(2, "is the input"));
  EXPECT_THAT(call_in(dir, command + "d.mps --directed"), ExitsWith(2, "does not hold for arcs"));
}

}  // namespace
}  // namespace lockstep::testing
