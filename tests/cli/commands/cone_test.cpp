// replay --cone prints what a full replay does.
#include <fmt/format.h>

#include "tests/support/command.hpp"

namespace lockstep::testing {
namespace {

std::string history_in(const Finished& replay) {
  return replay.out.substr(0, replay.out.rfind("the replay"));
}

void expect_same_history(const TempDir& dir, const std::string& vertex) {
  const Finished whole = call_in(dir, "replay a --vertex " + vertex);
  const Finished cone = call_in(dir, "replay a --cone --vertex " + vertex);
  EXPECT_THAT(whole, ExitsWith(0, "matches"));
  EXPECT_THAT(cone, ExitsWith(0, "outputs, from a cone of"));
  EXPECT_THAT(history_in(whole), ::testing::HasSubstr("received from"));
  EXPECT_TRUE(history_in(cone) == history_in(whole)) << vertex;
}

TEST(Cone, GivesTheHistoryOfAlgorithmTwoOnALongThinGraph) {
  for (const char* more : {"", "--set schedule=parallel --set ids=random --set ports=random"}) {
    const TempDir dir;
    std::string edges;
    for (int vertex = 0; vertex < 600; ++vertex) {
      for (const int step : {1, 2, 3}) edges += fmt::format("{} {}\n", vertex, vertex + step);
    }
    dir.write("g.txt", edges);
    ASSERT_THAT(
        call_in(dir,
                fmt::format("run --graph g.txt --algorithm ft2-distributed --faults 1 "
                            "--set averaging=tight --set radius=4 --set iterations=3 --out a {}",
                            more),
                2),
        Succeeds());
    for (const char* vertex : {"0", "301"}) expect_same_history(dir, vertex);
  }
}

TEST(Cone, WorksForOtherProgramsAndForOneAfterAnother) {
  for (const char* run :
       {"derbel --stretch 5", "baswana-sen --set knows_max_degree=true", "luby-mis",
        "exchange --set ids=reversed", "padded-decomposition --set radius=5",
        "ft-conversion --faults 1 --set iterations=9 --refine --set effort=0",
        "auto --stretch 2 --set effort=0.01"}) {
    SCOPED_TRACE(run);
    const TempDir dir;
    // The second component is never in the cone.
    std::string edges = "\"far, away\",further\n";
    for (int vertex = 0; vertex < 300; ++vertex)
      edges += fmt::format("{0},{1}\n{0},{2}\n", vertex, vertex + 1, vertex + 2);
    dir.write("g.csv", "source,target\n" + edges);
    ASSERT_THAT(call_in(dir, fmt::format("run --graph g.csv --out a --algorithm {}", run)),
                Succeeds());
    expect_same_history(dir, "150");
    EXPECT_THAT(call_in(dir, "replay a --cone --vertex 'far, away'", 2),
                ExitsWith(0, "cone of 2 vertices"));
  }
}

TEST(Cone, CatchesAnEditOfTheVertexsOutputs) {
  const TempDir dir;
  ASSERT_THAT(call_in(dir, "run --graph path:n=99 --algorithm derbel --out a"), Succeeds());
  std::string spanner = read_file(dir / "a/spanner.csv");
  write_file(dir / "a/spanner.csv", spanner.erase(spanner.find("\n49,50,1"), 8));
  EXPECT_THAT(call_in(dir, "replay a --cone --vertex 50"),
              ExitsWith(1, "DIFFERS from the record at spanner.csv"));
  EXPECT_THAT(call_in(dir, "replay a --cone --vertex 60"), ExitsWith(0, "matches"));
}

TEST(Cone, FindsItsRowsInALongFileOfQuotedNames) {
  const TempDir dir;
  std::string edges = "source,target\n";
  for (int vertex = 0; vertex < 9000; ++vertex)
    edges += fmt::format("\"a,\"\"\n{}\",\"a,\"\"\n{}\"\n", vertex, vertex + 1);
  dir.write("g.csv", edges + "\"a,\"\"\n9000\",7\n7,77\n");
  ASSERT_THAT(call_in(dir, "run --graph g.csv --algorithm derbel --out a"), Succeeds());
  for (const char* vertex : {"'a,\"\n0'", "'a,\"\n4500'", "'a,\"\n9000'", "7", "77"}) {
    EXPECT_THAT(call_in(dir, fmt::format("replay a --cone --vertex {}", vertex)),
                ExitsWith(0, "outputs, from a cone of"));
  }
}

TEST(Cone, SaysWhenItIsTheWholeGraph) {
  const TempDir dir;
  for (const char* algorithm : {"derbel", "greedy"}) {
    ASSERT_THAT(call_in(dir, fmt::format("run --graph complete:n=9 --force --out a --algorithm {}",
                                         algorithm)),
                Succeeds());
    EXPECT_THAT(call_in(dir, "replay a --cone --vertex 3"),
                ExitsWith(0, "the cone is the whole graph"));
  }
  EXPECT_THAT(call_in(dir, "replay a --cone"), ExitsWith(2, "--vertex"));
  EXPECT_THAT(call_in(dir, "replay a --cone --vertex x"), ExitsWith(2, "no vertex named 'x'"));
}

}  // namespace
}  // namespace lockstep::testing
