// Parallel links, sets of points, and links that exist with lengths of their own.
#include <fmt/format.h>

#include "lockstep/support/random.hpp"
#include "tests/support/command.hpp"

namespace lockstep::testing {
namespace {

using ::testing::HasSubstr;

constexpr std::string_view double_circuit =
    "from,to,length,price\nx,y,7,90\nx,y,7,5\nx,y,7,6\ny,z,3,1\ny,z,50,1\n";
constexpr std::string_view one_cut = " --stretch 2 --faults 1 --set fault_kind=edge";

TEST(Links, ParallelOnesFailOneByOneInEveryCommand) {
  const TempDir dir;
  dir.write("g.csv", double_circuit);
  const std::string graph = fmt::format(" --graph g.csv --set cost_key=price{}", one_cut);
  ASSERT_THAT(call_in(dir, "run --out a" + graph), ExitsWith(0, "4 of 5 edges"));
  EXPECT_EQ(read_file(dir / "a/spanner.csv"),
            "source,target,weight\nx,y,7\nx,y,7\ny,z,3\ny,z,50\n");
  EXPECT_EQ(summary_in(dir / "a")["spanner"]["cost"], 13);
  EXPECT_EQ(summary_in(dir / "a")["spanner"]["optimal"], true);
  EXPECT_THAT(call_in(dir, "replay a", 2), ExitsWith(0, "matches"));
  ASSERT_THAT(call_in(dir, "run --out b" + graph, 3), Succeeds());
  expect_same_run(dir / "a", dir / "b");

  for (const char* file : {"a/spanner.csv", "a/spanner.graphml"}) {
    EXPECT_THAT(call_in(dir, fmt::format("verify --spanner {}{}", file, graph), 2),
                ExitsWith(0, "4 of 5 edges, cost 13"));
  }
  dir.write("s.csv", "from,to,length\nx,y,7\ny,z,3\ny,z,50\n");
  EXPECT_THAT(call_in(dir, "verify --spanner s.csv" + graph),
              ExitsWith(1,
                        "failed edges {(x, y)}, the ends of edge (x, y) are at distance 7 in the "
                        "graph and infinity"));

  ASSERT_THAT(call_in(dir, "generate --graph a --out chosen.csv"), Succeeds());
  EXPECT_THAT(read_file(dir / "chosen.csv"), ::testing::Not(HasSubstr("90")));
  for (const char* file : {"again.csv", "again.gml", "again.json", "again.dot", "again.gexf"}) {
    ASSERT_THAT(call_in(dir, fmt::format("generate --graph g.csv --out {}", file)), Succeeds());
    EXPECT_THAT(call_in(dir, fmt::format("run --graph {}{}", file, one_cut)),
                ExitsWith(0, "4 of 5 edges"));
  }
}

TEST(Links, AnAlgorithmOfTheNetworkGetsASpareForEachFault) {
  const TempDir dir;
  dir.write("g.csv", double_circuit);
  EXPECT_THAT(
      call_in(dir, fmt::format("run --graph g.csv --algorithm ft-local-greedy --out a{}", one_cut),
              2),
      ExitsWith(0, "4 of 5 edges"));
  EXPECT_THAT(call_in(dir, "replay a --vertex x --cone"), ExitsWith(0, "matches"));
}

TEST(Links, ASpannerWithTheLongerOfTwoIsJudgedByThatOne) {
  const TempDir dir;
  dir.write("g.csv", double_circuit);
  const auto verify = [&](std::string_view rows) {
    dir.write("s.csv", rows);
    return call_in(dir, "verify --graph g.csv --spanner s.csv --stretch 2");
  };
  EXPECT_THAT(verify("from,to,length\nx,y,7\ny,z,3\n"), ExitsWith(0, "valid"));
  EXPECT_THAT(verify("from,to,length\nx,y,7\ny,z,50\n"),
              ExitsWith(1, "distance 3 in the graph and 50"));
  EXPECT_THAT(verify("from,to\nx,y\ny,z\n"), ExitsWith(2, "does not tell which"));
}

TEST(Links, OppositeRowsAreOneLinkOnlyIfAllRowsHaveOne) {
  const TempDir dir;
  const std::string run = fmt::format("run --graph g.txt{}", one_cut);
  dir.write("g.txt", "1 2\n2 1\n2 3\n3 2\n");
  EXPECT_THAT(call_in(dir, run), ExitsWith(0, "2 of 2 edges"));
  dir.write("g.txt", "1 2\n2 1\n2 3\n");
  EXPECT_THAT(call_in(dir, run), ExitsWith(2, "one link or two"));
  EXPECT_THAT(call_in(dir, run + " --set parallel_links=keep"), ExitsWith(0, "3 of 3 edges"));
  EXPECT_THAT(call_in(dir, run + " --set parallel_links=merge"), ExitsWith(0, "2 of 2 edges"));
  EXPECT_THAT(call_in(dir, "run --graph g.txt --faults 1"), ExitsWith(0, "2 of 2 edges"));
  dir.write("g.gml",
            "graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ] edge [ source 2 target "
            "1 ] ]");
  EXPECT_THAT(call_in(dir, fmt::format("run --graph g.gml{}", one_cut)),
              ExitsWith(0, "2 of 2 edges"));
}

TEST(Links, ASweepTellsThemApartOnlyInTheRunsThatNeedIt) {
  const TempDir dir;
  dir.write("g.csv", double_circuit);
  dir.write("s.toml", "graph = 'g.csv'\nfaults = 1\nfault_kind = ['vertex', 'edge']\n");
  ASSERT_THAT(call_in(dir, "sweep s.toml --out a", 2), Succeeds());
  const auto table = nlohmann::json::parse(read_file(dir / "a/sweep.json"));
  const auto column = std::find(table["columns"].begin(), table["columns"].end(), "spanner_edges") -
                      table["columns"].begin();
  EXPECT_EQ(table["rows"][0][column], 2);
  EXPECT_EQ(table["rows"][1][column], 4);
}

TEST(Links, OneThatExistsHasItsOwnLength) {
  const TempDir dir;
  dir.write("p.csv", "site,x,y\nA,0.5,0\nB,10.5,0\nC,20.5,0\n");
  const std::string run = "run --graph p.csv --stretch 1.5 --set keep=k.csv --force --out a";
  dir.write("k.csv", "from,to,length\nA,B,12\nB,C,40\n");
  ASSERT_THAT(call_in(dir, run), ExitsWith(0, "1 edge(s) added to the 2 that exist"));
  EXPECT_EQ(read_file(dir / "a/spanner.csv"), "source,target,weight\nA,B,12\nB,C,10\nB,C,40\n");
  EXPECT_THAT(call_in(dir, "replay a", 2), ExitsWith(0, "matches"));
  EXPECT_THAT(call_in(dir, "verify --graph p.csv --stretch 1.5 --set keep=k.csv --spanner k.csv"),
              ExitsWith(1, "distance 10 in the graph and 40"));

  dir.write("k.csv", "from,to,price\nA,B,12\nB,C,40\n");
  EXPECT_THAT(call_in(dir, run), ExitsWith(0, "0 edge(s) added"));
  dir.write("k.csv", "from,to,length\nA,B,6.2\n");
  EXPECT_THAT(call_in(dir, run), ExitsWith(2, "the straight line is 10"));
  dir.write("g.csv", "from,to,length\nA,B,5\nB,C,5\n");
  EXPECT_THAT(call_in(dir, "run --graph g.csv --set keep=k.csv"),
              ExitsWith(2, "the graph gives it 5"));
}

/// Three towns, each with more points than any of them has near neighbours.
std::string distant_towns(int points) {
  RandomStream random(1, "towns");
  std::string text = "site,x,y\n";
  for (int point = 0; point < points; ++point)
    text += fmt::format("p{},{},{}\n", point, point % 3 * 50 + random.uniform(),
                        point % 3 % 2 * 9 + random.uniform());
  return text;
}

TEST(ManyPoints, AreSpannedAndCheckedForAllTheirPairs) {
  const TempDir dir;
  dir.write("p.csv", distant_towns(2100));
  dir.write("k.csv", "from,to\np0,p2\n");
  const std::string request = " --graph p.csv --stretch 1.5 --faults 1 --set keep=k.csv";
  ASSERT_THAT(call_in(dir, "run --algorithm greedy --out a" + request, 2),
              ExitsWith(0, "of 2,203,950 edges"));
  EXPECT_FALSE(summary_in(dir / "a").contains("scope"));
  EXPECT_THAT(read_file(dir / "a/spanner.csv"), HasSubstr("\np0,p2,"));
  EXPECT_EQ(call_in(dir, "info --graph a --json").json()["components"], 1);
  EXPECT_THAT(call_in(dir, "replay a"), ExitsWith(0, "matches"));
  EXPECT_THAT(call_in(dir, "verify --spanner a/spanner.csv" + request), ExitsWith(0, "valid"));

  ASSERT_THAT(
      call_in(dir,
              "run --graph p.csv --stretch 1.5 --algorithm greedy --set neighbours=24 --out b"),
      ExitsWith(0, "valid for the graph of each point's 24 nearest"));
  EXPECT_THAT(call_in(dir, "verify --graph p.csv --stretch 1.5 --spanner b/spanner.csv"),
              ExitsWith(1, "INVALID"));
  EXPECT_EQ(call_in(dir, "info --graph p.csv --json").json()["edges"], 2'203'950);
}

TEST(ManyPoints, AreRefusedWhereAllTheirPairsWouldBeListed) {
  const TempDir dir;
  dir.write("p.csv", distant_towns(10'001));
  EXPECT_THAT(call_in(dir, "run --graph p.csv --algorithm bfs"),
              ExitsWith(2, "--set neighbours=24"));
  EXPECT_THAT(call_in(dir, "run --graph p.csv --algorithm luby-mis --set neighbours=24"),
              Succeeds());
}

}  // namespace
}  // namespace lockstep::testing
