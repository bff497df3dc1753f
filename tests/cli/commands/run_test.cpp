#include <fmt/format.h>

#include "tests/support/command.hpp"

namespace lockstep::testing {
namespace {

namespace fs = std::filesystem;

TEST(Run, GivesTheSameFilesAtAnyNumberOfRanksAndInAnyOrderOfLines) {
  const TempDir dir;
  ASSERT_THAT(call("generate --graph rgg:n=90,degree=10,weights=1..9 --out " + dir / "g.txt"),
              Succeeds());
  ASSERT_THAT(Process(fmt::format("sort -r {} > {}", dir / "g.txt", dir / "reversed.txt")).wait(),
              Succeeds());
  for (const int ranks : {1, 2, 3, 5}) {
    EXPECT_THAT(call(fmt::format("run --algorithm ft2-distributed --faults 1 --set iterations=30 "
                                 "--graph {} --out {}",
                                 dir / (ranks == 3 ? "reversed.txt" : "g.txt"),
                                 dir / std::to_string(ranks)),
                     ranks),
                ExitsWith(0, "check     valid"));
    expect_same_run(dir / "1", dir / std::to_string(ranks));
  }
}

class UnderRandomIdsAndPorts : public ::testing::TestWithParam<std::string> {};

TEST_P(UnderRandomIdsAndPorts, ARunIsValidTheSameAtThreeRanksAndReplays) {
  const TempDir dir;
  const std::string run = "run --graph rgg:n=60,degree=9 --algorithm " + GetParam();
  const std::string random = run + " --set ids=random --set ports=random";
  ASSERT_THAT(call_in(dir, random + " --out one"), ExitsWith(0, "check     valid"));
  ASSERT_THAT(call_in(dir, random + " --set partition=hash --out three", 3), Succeeds());
  EXPECT_EQ(summary_in(dir / "one")["digest"], summary_in(dir / "three")["digest"]);
  EXPECT_THAT(call_in(dir, "replay three"), ExitsWith(0, "matches"));
  if (GetParam() == "bfs") return;  // It sends no ID, and treats all ports alike.
  ASSERT_THAT(call_in(dir, run + " --set ids=names --out plain"), Succeeds());
  EXPECT_NE(summary_in(dir / "one")["digest"], summary_in(dir / "plain")["digest"]);
}

INSTANTIATE_TEST_SUITE_P(
    All, UnderRandomIdsAndPorts,
    ::testing::Values("auto --stretch 2 --faults 1 --set effort=0.1",
                      "auto --faults 1 --set effort=0.1 --set early_finish=false",
                      "ft2-distributed --faults 1 --set averaging=tight",
                      "derbel --refine --set effort=0.1", "derbel --set knows_n=false",
                      "baswana-sen", "ft-conversion --faults 1", "ft-local-greedy --faults 1",
                      "padded-decomposition", "bfs", "luby-mis"));

TEST(Run, SummaryAddsUpAndItsConfigRunsAgain) {
  const TempDir dir;
  const std::string config =
      dir.write("c.toml", "graph = 'gnm:n=40,m=300'\nstretch = 2\nfaults = 2\neffort = 0.1\n");
  ASSERT_THAT(call(fmt::format("run {} --faults 1 --out {}", config, dir / "a")), Succeeds());
  const nlohmann::json summary = summary_in(dir / "a");
  EXPECT_EQ(summary["algorithm"], "auto");
  EXPECT_EQ(summary["spanner"]["faults"], 1);
  EXPECT_GE(summary["spanner"]["cost"], summary["lp"]["lower_bound"]);
  for (const char* count : {"rounds", "active_rounds", "messages", "bytes"}) {
    std::uint64_t sum = 0;
    for (const auto& phase : summary["phases"]) sum += phase[count].get<std::uint64_t>();
    EXPECT_EQ(summary[count], sum) << count;
  }
  EXPECT_EQ(summary["active_rounds"],
            std::ranges::count(read_file(dir / "a/rounds.csv"), '\n') - 1);
  ASSERT_THAT(call(fmt::format("run {} --out {}", dir / "a/config.toml", dir / "b")), Succeeds());
  expect_same_run(dir / "a", dir / "b");
}

TEST(Run, ASequentialAlgorithmHasNoRounds) {
  const TempDir dir;
  ASSERT_THAT(call("run --graph complete:n=9 --algorithm greedy --out " + dir / "a"), Succeeds());
  EXPECT_TRUE(summary_in(dir / "a").at("rounds").is_null());
}

TEST(Run, TooFewConversionIterationsAreCaught) {
  const TempDir dir;
  EXPECT_THAT(call("run --graph gnm:n=60,m=400 --algorithm ft-conversion --faults 1 "
                   "--set iterations=2 --out " +
                   dir / "a"),
              ExitsWith(1, "INVALID"));
  EXPECT_EQ(summary_in(dir / "a")["spanner"]["valid"], false);
}

TEST(Run, AnEvenStretchUsesTheOddOneBelowAndSaysSo) {
  const TempDir dir;
  EXPECT_THAT(call("run --graph complete:n=9 --algorithm derbel --stretch 4 --out " + dir / "a"),
              ExitsWith(0, "built as stretch 3"));
}

TEST(Run, CongestStopsAtTheFirstMessageTooLarge) {
  const TempDir dir;
  const std::string congest =
      " --graph complete:n=200 --set model=congest --set ids=names --force --out " + dir / "a";
  EXPECT_THAT(call("run --algorithm luby-mis" + congest), Succeeds());
  EXPECT_THAT(call("run --algorithm derbel" + congest, 2),
              ExitsWith(3, "edge 0 -> 1, round 2, phase derbel"));
}

TEST(Run, AwkwardNamesComeBackAsTheyWentIn) {
  const TempDir dir;
  const std::string graph =
      dir.write("g.csv",
                "source,target\n=1+1,\"a,b\"\n\"a,b\",</script>\n</script>,=1+1\n007,7\n7,=1+1\n") +
      " --set spelling=exact";
  ASSERT_THAT(call(fmt::format("run --graph {} --out {}", graph, dir / "a")), Succeeds());
  EXPECT_THAT(read_file(dir / "a/spanner.csv"), ::testing::HasSubstr("'=1+1"));
  EXPECT_THAT(
      call(fmt::format("verify --graph {} --spanner {} --stretch 3", graph, dir / "a/spanner.csv")),
      ExitsWith(0, "4 of 5 edges"));
}

TEST(Generate, WritesARunsSpannerWithItsDirectionsAndIsolatedVertices) {
  const TempDir dir;
  const std::string graph = "gnm:n=60,m=70,directed=true";
  ASSERT_THAT(call(fmt::format("run --graph {} --stretch 9 --out {}", graph, dir / "a")),
              Succeeds());
  const std::string generate =
      fmt::format("generate --graph {} --out {}", dir / "a", dir / "s.graphml");
  ASSERT_THAT(call(generate, 2), Succeeds());
  EXPECT_THAT(call(generate), ExitsWith(2, "--force"));
  const nlohmann::json written = call("info --json --graph " + dir / "s.graphml").json();
  EXPECT_EQ(written["vertices"], 60);
  EXPECT_GT(written["isolated_vertices"], 0);
  EXPECT_EQ(written["directed"], true);
  EXPECT_EQ(written["edges"], summary_in(dir / "a")["spanner"]["edges"]);
  EXPECT_THAT(
      call(fmt::format("verify --graph {} --spanner {} --stretch 9", graph, dir / "s.graphml")),
      Succeeds());
}

TEST(BadInput, GivesOneMessageAndStatusTwoAndNoDirectory) {
  const TempDir dir;
  const std::string k5 = "--graph complete:n=5 ";
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"--graph " + dir / "absent.txt", "absent.txt"},
      {"--graph " + dir.write("short.txt", "1 2\n2 3\n4\n"), "short.txt:3"},
      {dir.write("typo.toml", "graph = 'path:n=3'\nstrech = 3\n"),
       "typo.toml:2: unknown setting 'strech' (did you mean 'stretch'?)"},
      {"--graph " + dir.write("minus.txt", "1 2 1\n2 3 -4\n"), "--unweighted"},
      {"--graph " + dir.write("nan.txt", "1 2 1\n2 3 nan\n"), "nan.txt:2"},
      {dir.write("broken.toml", "\ngraph = path\n"), "broken.toml:2"},
      {dir.write("list.toml", "graph = 'path:n=3'\nseed = [1, 2]\n"), "lockstep sweep"},
      {"--graph gnm:n=5,m=11", "gnm"},
      {"", "no graph"},
      {k5 + "--faults -1", "faults must be"},
      {k5 + "--stretch 0.5", "stretch must be"},
      {k5 + "--algorithm derbl", "did you mean 'derbel'"},
      {k5 + "--algorithm bfs --set source=9", "no vertex named '9'"},
      {k5 + "--algorithm bfs --refine", "no setting 'refine'"},
      {k5 + "--algorithm ft2-distributed --stretch 3", "stretch 2 only"},
      {k5 + "--algorithm derbel --faults 1", "ft-conversion"},
      {k5 + "--algorithm derbel --directed", "--undirected"},
      {"--graph complete:n=5,weights=1..3 --algorithm derbel", "baswana-sen"},
      {"--graph complete:n=5,weights=1..3 --algorithm ft2-lll", "--unweighted"},
      {"--graph complete:n=200 --algorithm ft-conversion --faults 100", "the conversion needs"},
      {k5 + "--no-such-flag", "--no-such-flag"}};
  for (std::size_t index = 0; index < cases.size(); ++index) {
    const auto& [arguments, cause] = cases[index];
    const Finished finished = call("run " + arguments + " --out " + dir / "out", index < 4 ? 3 : 1);
    EXPECT_THAT(finished, ExitsWith(2, "lockstep: ")) << arguments;
    EXPECT_THAT(finished.err, ::testing::HasSubstr(cause));
    EXPECT_FALSE(fs::exists(dir / "out"));
  }
}

TEST(BadInput, NeverCostsAnExistingRun) {
  const TempDir dir;
  const std::string out = " --out " + dir / "a";
  ASSERT_THAT(call("run --graph complete:n=6" + out), Succeeds());
  const std::string before = read_file(dir / "a/summary.json");
  dir.write("a/notes.txt", "mine");
  EXPECT_THAT(call("run --graph complete:n=7" + out), ExitsWith(2, "--force"));
  EXPECT_THAT(call("run --graph complete:n=7 --algorithm derbel --directed --force" + out),
              ExitsWith(2, "--undirected"));
  EXPECT_EQ(read_file(dir / "a/summary.json"), before);

  EXPECT_THAT(call("run --graph complete:n=7 --algorithm bfs --force" + out), Succeeds());
  EXPECT_FALSE(fs::exists(dir / "a/spanner.csv"));
  EXPECT_EQ(read_file(dir / "a/notes.txt"), "mine");
}

TEST(Verify, PrintsAWitnessAndRejectsForeignEdges) {
  const TempDir dir;
  const std::string graph = dir.write("g.txt", "a b\nb c\nc d\nd a\na c\n");
  const auto verify = [&](const std::string& spanner, const std::string& request, int ranks = 1) {
    return call(fmt::format("verify --graph {} --spanner {} {}", graph, dir.write("s.txt", spanner),
                            request),
                ranks);
  };
  const std::string cycle = "b a\nb c\nc d\nd a\n";
  EXPECT_THAT(verify(cycle, "--stretch 2 --faults 1"), ExitsWith(0, "\nvalid"));
  EXPECT_THAT(verify(cycle, "--stretch 3 --faults 2", 3),
              ExitsWith(1,
                        "failed vertices {b, d}, the ends of edge (a, c) are at distance 1 in the "
                        "graph and infinity"));
  EXPECT_THAT(verify(cycle, "--stretch 3 --faults 2 --set fault_kind=edge"),
              ExitsWith(1, "failed edges"));
  EXPECT_THAT(verify(cycle, "--stretch 3 --faults 1 --set verify_budget=1"),
              ExitsWith(3, "not fully checked"));
  EXPECT_THAT(verify(cycle + "d b\n", "--stretch 3", 2),
              ExitsWith(1, "(b, d), which is not in the graph"));
  EXPECT_THAT(verify(cycle + "d z\n", "--stretch 3"),
              ExitsWith(1, "(d, z), which is not in the graph"));
}

TEST(Lp, TheGapFamiliesGiveTheirClosedForms) {
  const auto value = [](const std::string& arguments) {
    return call("lp --json --faults 3 " + arguments).json().at("value").get<double>();
  };
  EXPECT_NEAR(value("--graph complete:n=9,directed=true --solver simplex"), 9.0 * 8 * 4 / 11, 1e-6);
  EXPECT_NEAR(value("--graph complete:n=9 --solver simplex"), 9.0 * 8 * 4 / 11 / 2, 1e-6);
  EXPECT_NEAR(value("--graph complete:n=9,directed=true --relaxation dk10"), 9.0 * 8 / 5, 1e-6);
  EXPECT_NEAR(value("--graph gadget:r=3,cost=100"), 100 + 6, 1e-6);
  EXPECT_NEAR(value("--graph gadget:r=3,cost=100 --relaxation plain"), 100 / 4.0 + 6, 1e-6);
}

}  // namespace
}  // namespace lockstep::testing
