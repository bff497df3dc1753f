// Lengths, costs and existing links, as a user gives them.
#include <fmt/format.h>

#include "tests/support/command.hpp"

namespace lockstep::testing {
namespace {

/// The long way from a to c has two hops, and ten times the length.
constexpr std::string_view detour_csv = "from,to,km,cost\na,b,5,1\nb,c,5,1\na,c,1,50\n";

TEST(Backbone, WeightsAreLengthsAtStretchTwoUnlessTheUserSaysOtherwise) {
  const TempDir dir;
  dir.write("g.txt", "a b 5\nb c 5\na c 1\n");
  dir.write("s.txt", "a b\nb c\n");
  const std::string verify = "verify --graph g.txt --spanner s.txt --stretch 2";
  EXPECT_THAT(call_in(dir, verify), ExitsWith(1, "INVALID"));
  EXPECT_THAT(call_in(dir, verify + " --set weights_are=costs"), ExitsWith(0, "valid in hops"));
}

TEST(Backbone, WhatIsDefinedOnCostsSaysSoAndAsksOfPlainLengths) {
  const TempDir dir;
  dir.write("bare.txt", "a b 5\nb c 5\na c 1\n");
  dir.write("named.csv", "from,to,distance\na,b,5\nb,c,5\na,c,1\n");
  dir.write("points.csv", "site,x,y\na,0.5,0\nb,3,4\nc,1,0\n");
  for (const std::string command :
       {"run --algorithm ft2-central", "run --algorithm ft2-distributed", "lp"}) {
    EXPECT_THAT(call_in(dir, command + " --graph bare.txt"), ExitsWith(0, "in hops"));
    for (const char* graph : {" --graph named.csv", " --graph points.csv"}) {
      EXPECT_THAT(call_in(dir, command + graph, 2), ExitsWith(2, "--set weights_are=costs"));
      EXPECT_THAT(call_in(dir, command + graph + " --set weights_are=costs"),
                  ExitsWith(0, "in hops"));
    }
    EXPECT_THAT(call_in(dir, command + " --graph bare.txt --set weights_are=lengths"),
                ExitsWith(2, "counts hops"));
  }
}

TEST(Backbone, CostsMayDifferFromLengths) {
  const TempDir dir;
  dir.write("g.csv", detour_csv);
  const auto spanner = [&](const std::string& more) {
    EXPECT_THAT(call_in(dir, "run --graph g.csv --set cost_key=cost --force --out a " + more),
                Succeeds());
    return summary_in(dir / "a")["spanner"];
  };
  const nlohmann::json in_km = spanner("--set weight_key=km --stretch 3");
  EXPECT_EQ(in_km["cost"], 51);
  EXPECT_EQ(in_km["weight"], 6);
  EXPECT_EQ(in_km["weight_over_forest"], 1);
  EXPECT_EQ(in_km["max_degree"], 2);
  EXPECT_EQ(in_km["stretch_reached"], 1.2);
  EXPECT_EQ(spanner("--set weight_key=km --stretch 10")["cost"], 2);
  EXPECT_EQ(spanner("--unweighted --stretch 3")["cost"], 2);

  dir.write("g.txt", "1;2;5;0,5\n2;3;5;1,5\n1;3;1;50\n");
  ASSERT_THAT(call_in(dir, "run --graph g.txt --set cost_key=4 --stretch 10 --out b"), Succeeds());
  EXPECT_EQ(summary_in(dir / "b")["spanner"]["cost"], 2);
  dir.write("g.csv", std::string(detour_csv) + "c,d,1,\n");
  EXPECT_THAT(call_in(dir, "run --graph g.csv --set cost_key=cost"),
              ExitsWith(2, "(c, d) has no cost"));
  EXPECT_THAT(call_in(dir, "run --graph g.csv --unweighted --set cost_key=price"),
              ExitsWith(2, "no attribute 'price'"));
}

TEST(Backbone, KeptLinksStayAreFreeAndAreStoredWithTheRun) {
  const TempDir dir;
  dir.write("g.csv", detour_csv);
  const std::string keep = dir.write("k.txt", "c a\n");
  const std::string run = "run --graph g.csv --set cost_key=cost --set keep=k.txt --out a";
  const Finished first = call_in(dir, run);
  ASSERT_THAT(first, ExitsWith(0, "1, for 1 edge(s) added to the 1 that exist"));
  EXPECT_THAT(first.err, ::testing::Not(::testing::HasSubstr("no effect")));
  dir.write("s.txt", "a b\nb c\n");
  EXPECT_THAT(
      call_in(dir,
              "verify --graph g.csv --unweighted --spanner s.txt --stretch 3 --set keep=k.txt"),
      ExitsWith(1, "lacks the edge (a, c)"));
  dir.write("s.toml", "graph = 'g.csv'\ncost_key = 'cost'\nkeep = 'k.txt'\nfaults = [0, 1]\n");
  EXPECT_THAT(call_in(dir, "sweep s.toml --out s", 2), ExitsWith(0, "2 ok"));
  EXPECT_THAT(read_file(dir / "s/results.csv"),
              ::testing::HasSubstr(summary_in(dir / "a")["digest"].get<std::string>()));

  dir.write("k.txt", "a b\n");
  EXPECT_THAT(call_in(dir, run + " --resume"), ExitsWith(2, "is not what the run"));
  dir.write("k.txt", "a z\n");
  EXPECT_THAT(call_in(dir, run + " --force"),
              ExitsWith(2, "the vertex z, which is not in the graph"));
  dir.write("k.txt", "0 2\n");
  EXPECT_THAT(call_in(dir, "run --graph path:n=3 --set keep=k.txt"),
              ExitsWith(2, "the edge (0, 2) is not in the graph"));
  std::filesystem::remove(keep);
  std::filesystem::remove(dir / "a/summary.json");
  EXPECT_THAT(call_in(dir, "run --resume --out a"), ExitsWith(0, "added to the 1 that exist"));
  EXPECT_THAT(call_in(dir, "replay a --recompute"), ExitsWith(0, "matches"));
}

TEST(Backbone, IsTheSameAtOneAndThreeRanksAndReplays) {
  const TempDir dir;
  std::string edges = "source,target,length,price\n";
  for (int first = 0; first < 300; ++first) {
    for (int gap = 1; gap <= 3; ++gap)
      edges += fmt::format("{},{},{},{}\n", first, first + gap, gap + first * gap % 3,
                           (first + 7 * gap) % 10);
  }
  dir.write("g.csv", edges);
  dir.write("k.txt", "0 3\n200 202\n");
  for (const std::string way :
       {"--set early_finish=true", "--set early_finish=false", "--algorithm greedy --refine"}) {
    const std::string run =
        "run --graph g.csv --stretch 1.8 --faults 1 --set cost_key=price --set keep=k.txt --set "
        "effort=0.02 "
        "--set ids=random --set ports=random --force " +
        way;
    ASSERT_THAT(call_in(dir, run + " --out one"), ExitsWith(0, "check     valid"));
    ASSERT_THAT(call_in(dir, run + " --out three", 3), Succeeds());
    expect_same_run(dir / "one", dir / "three");
    EXPECT_THAT(call_in(dir, "replay three", 2), ExitsWith(0, "matches"));
  }
}

TEST(Backbone, OfNearestNeighboursSaysWhichGraphItIsValidFor) {
  const TempDir dir;
  dir.write("p.csv", "x,y\n0.5,0\n1,0\n2,0\n3.5,0\n");
  EXPECT_THAT(call_in(dir, "run --graph p.csv --set neighbours=2 --out a", 2),
              ExitsWith(0, "valid for the graph of each point's 2 nearest"));
  EXPECT_THAT(call_in(dir, "run --graph a/spanner.graphml --out b"), ExitsWith(0, "valid\n"));
  EXPECT_THAT(call_in(dir, "run --graph p.csv --algorithm ft-greedy --out c"),
              ExitsWith(0, "--algorithm greedy"));
}

}  // namespace
}  // namespace lockstep::testing
