// Crashes and loss through the commands, and a stored spanner as the network.
#include <fmt/format.h>

#include "tests/support/command.hpp"

namespace lockstep::testing {
namespace {

TEST(Faults, GiveTheSameRunOnAnyRanksAndReplay) {
  for (const std::string settings :
       {"luby-mis --set crashes=9 --set crash_round=0..4 --set loss=0.05 --set ids=random --set "
        "ports=random",
        "baswana-sen --set crashes=4 --set crash_by=degree --set crash_round=1",
        "ft2-distributed --set iterations=3 --set schedule=parallel --set loss=0.01",
        "censor-hillel-dory --set crashes=3 --set crash_round=3..30"}) {
    const TempDir dir;
    const std::string run = "run --graph rgg:n=90,degree=10 --algorithm " + settings;
    const Finished alone = call_in(dir, run + " --out a");
    ASSERT_LE(alone.status, 1) << alone;
    EXPECT_EQ(call_in(dir, run + " --set partition=hash --out b", 3).status, alone.status);
    for (const char* part : {"digest", "rounds", "failures", "valid", "decided"}) {
      EXPECT_EQ(summary_in(dir / "a").at(part), summary_in(dir / "b").at(part)) << settings;
    }
    for (const char* file : {"vertices.csv", "crashed.csv", "first_messages.csv", "states.csv"}) {
      const auto content = [&](const std::string& path) {
        return std::filesystem::exists(path) ? read_file(path) : "none";
      };
      EXPECT_TRUE(content(dir / "a/" + file) == content(dir / "b/" + file)) << file;
    }
    EXPECT_THAT(call_in(dir, "replay b"), ExitsWith(0, "matches"));
    EXPECT_THAT(call_in(dir, "report b"), Succeeds());
  }
}

TEST(Faults, AreCountedOnAPathAndNamedInAFile) {
  const TempDir dir;
  dir.write("g.csv", "source,target\na,b@x\nb@x,\"c, jr\"\n\"c, jr\",d\nd,e\n");
  dir.write("down.csv", "Round;Why;Vertex\r\n2;fire;d\r\n");
  ASSERT_THAT(call_in(dir, "run --graph g.csv --algorithm flood --set crash_file=down.csv --out a"),
              ExitsWith(0, "valid for the survivors"));
  const nlohmann::json summary = summary_in(dir / "a");
  EXPECT_EQ(summary["messages"], 3);
  EXPECT_EQ(summary["failures"].dump(),
            R"({"crashed":1,"lost_messages":0,"messages_to_crashed":1,"stalled_vertices":0})");
  EXPECT_EQ(summary["metrics"]["share_reached"], 0.75);
  EXPECT_EQ(read_file(dir / "a/crashed.csv"), "vertex,round\nd,2\n");
  std::filesystem::remove(dir / "down.csv");
  EXPECT_THAT(call_in(dir, "replay a --vertex d --cone"), ExitsWith(0, "matches"));

  ASSERT_THAT(
      call_in(
          dir,
          R"(run --graph g.csv --algorithm flood --set 'crash_vertices=b@x,"c, jr@1"' --out b)"),
      Succeeds());
  EXPECT_EQ(read_file(dir / "b/crashed.csv"), "vertex,round\nb@x,0\n\"c, jr\",1\n");
  ASSERT_EQ(call_in(dir, "run --graph g.csv --algorithm flood --set loss=1 --set ids=names --out c")
                .status,
            1);
  EXPECT_THAT(call_in(dir, "replay c --vertex a"), ExitsWith(0, "sent to b@x (ID 1) and lost"));
}

TEST(Faults, ACrashedVertexReceivesNothingAndItsHistorySaysWhy) {
  const TempDir dir;
  ASSERT_THAT(call_in(dir,
                      "run --graph path:n=3 --algorithm exchange --set rounds=4 --set "
                      "crash_vertices=0@2,2 --out a"),
              Succeeds());
  const Finished history = call_in(dir, "replay a --vertex 0", 2);
  EXPECT_THAT(history, ExitsWith(0, "received from 1"));
  EXPECT_THAT(history.out,
              ::testing::ContainsRegex("round 2 [^\n]*\n  sent to 1[^\n]*\nit crashed in round 2"));
  EXPECT_THAT(call_in(dir, "replay a --vertex 2").out,
              ::testing::HasSubstr(
                  "\nthe vertex sent and received nothing\nit had crashed before the first round"));
  EXPECT_THAT(call_in(dir, "replay a --vertex 1").out,
              ::testing::Not(::testing::HasSubstr("crashed")));
}

TEST(Faults, AResumedRunTakesItsCrashesFromTheRecordIfTheFileHasGone) {
  const TempDir dir;
  std::filesystem::create_directory(dir / "job");
  dir.write("job/g.txt", "a b\nb c\nc d\n");
  dir.write("job/down.txt", "d\n");
  dir.write("job/c.toml", "graph = 'g.txt'\nalgorithm = 'flood'\ncrash_file = 'down.txt'\n");
  const std::string resume = "run job/c.toml --resume --out a";
  ASSERT_THAT(call_in(dir, resume), Succeeds());
  std::filesystem::remove(dir / "a/summary.json");
  dir.write("job/down.txt", "c\n");
  EXPECT_THAT(call_in(dir, resume), ExitsWith(2, "crash_vertices = d"));
  for (const char* gone : {"job/down.txt", "job/g.txt"}) std::filesystem::remove(dir / gone);
  ASSERT_THAT(call_in(dir, resume, 2), ExitsWith(0, "stored in"));
  EXPECT_EQ(read_file(dir / "a/crashed.csv"), "vertex,round\nd,0\n");
  EXPECT_THAT(call_in(dir, "run job/c.toml --resume --out b"), ExitsWith(2, "down.txt"));
}

TEST(Faults, ThatMakeNoSenseAreRefusedBeforeAnythingIsWritten) {
  const TempDir dir;
  dir.write("bad.csv", "1,soon\n");
  dir.write("cell.csv", "1,2\n#N/A,3\n");
  const std::vector<std::pair<std::string, std::string>> refusals = {
      {"bfs --set crashes=6", "only 5 vertices can crash"},
      {"bfs --set crashes=1 --set crash_round=4..2", "crash_round must be"},
      {"bfs --set crash_vertices=1,9", "no vertex named '9'"},
      {"bfs --set crash_vertices=1,1@3", "to crash twice"},
      {"bfs --set crash_file=bad.csv", "bad.csv:1: expected NAME"},
      {"bfs --set crash_file=cell.csv", "no vertex named '#N/A'"},
      {"greedy --set loss=0.1", "works outside the network"}};
  for (const auto& [settings, words] : refusals) {
    EXPECT_THAT(call_in(dir, "run --graph path:n=5 --out a --algorithm " + settings),
                ExitsWith(2, words));
    EXPECT_FALSE(std::filesystem::exists(dir / "a"));
  }
}

TEST(Faults, AStallIsAnOutcomeOfASweep) {
  const TempDir dir;
  dir.write("s.toml", "graph = 'complete:n=12'\nalgorithm = 'auto'\nloss = [0, 0.5]\nseeds = 3\n");
  ASSERT_THAT(call_in(dir, "sweep s.toml --out a", 2), Succeeds());
  const auto analysis = nlohmann::json::parse(read_file(dir / "a/sweep.json"));
  const auto cell = [&](int row, const char* column) {
    const auto columns = analysis["columns"].get<std::vector<std::string>>();
    return analysis["rows"][row].at(std::ranges::find(columns, column) - columns.begin());
  };
  EXPECT_EQ(cell(0, "status"), "ok");
  EXPECT_EQ(cell(0, "lost_messages"), 0);
  EXPECT_EQ(cell(5, "status"), "stalled");
  EXPECT_GT(cell(5, "messages"), cell(5, "lost_messages"));
  EXPECT_GT(cell(5, "lost_messages"), 0);
  EXPECT_THAT(call_in(dir, "run --graph complete:n=12 --seed 3 --set loss=0.5 --out b"),
              ExitsWith(1, "STALLED"));
  EXPECT_EQ(summary_in(dir / "b")["messages"], cell(5, "messages"));
}

TEST(StoredSpanner, IsTheNetworkOfAnotherRunWithAllItsVertices) {
  const TempDir dir;
  dir.write(
      "g.gml",
      R"(graph [ node [ id 1 label "A" ] node [ id 2 label "B" ] node [ id 3 label "C" ] node [ id 4 label "D" ]
    edge [ source 1 target 2 weight 1 ] edge [ source 2 target 3 weight 2 ] edge [ source 1 target 3 weight 9 ] ])");
  ASSERT_THAT(call_in(dir, "run --graph g.gml --out a"), Succeeds());
  ASSERT_THAT(call_in(dir, "run --graph a --algorithm bfs --out b", 2), Succeeds());
  EXPECT_EQ(read_file(dir / "b/vertices.csv"), "vertex,distance\n1,0\n2,1\n3,2\n4,\n");
  EXPECT_EQ(call_in(dir, "info --graph a --json").json()["weights"]["total"], 3);
  EXPECT_EQ(call_in(dir, "info --graph a --directed --json").json()["edges"], 4);
  EXPECT_THAT(call_in(dir, "run --graph b --out c"), ExitsWith(2, "built no subgraph"));
  EXPECT_THAT(call_in(dir, "run --graph a --out a --force"),
              ExitsWith(2, "is an input of this one"));
  std::filesystem::remove_all(dir / "a");
  EXPECT_THAT(call_in(dir, "replay b"), ExitsWith(0, "matches"));
}

}  // namespace
}  // namespace lockstep::testing
