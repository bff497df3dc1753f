#include <fmt/format.h>
#include <sys/resource.h>

#include <csignal>
#include <thread>

#include "tests/support/command.hpp"

namespace lockstep::testing {
namespace {

using ::testing::AllOf;
using ::testing::ContainsRegex;
using ::testing::HasSubstr;
using ::testing::Not;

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
  EXPECT_THAT(longer.out,
              HasSubstr("rounds against vertices\n  [path:n={n}, bfs] linear: n, exactly\n"));
  EXPECT_THAT(longer.out,
              ContainsRegex("derbel, knows_n=false. cannot tell: constant, [^\n]* is 5, exactly"));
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
              AllOf(HasSubstr("\n1,ok,"), HasSubstr("\n2,failed,")));
  EXPECT_THAT(call(fmt::format("sweep {} --set fault=1 --out {}", config, dir / "b")),
              ExitsWith(2, "did you mean 'faults'"));
  EXPECT_THAT(call(fmt::format("sweep {} --out {}", config, dir / "")),
              ExitsWith(2, "holds no sweep"));
}

nlohmann::json analysis_in(const std::string& directory) {
  return nlohmann::json::parse(read_file(directory + "/sweep.json"));
}

nlohmann::json column_in(const nlohmann::json& table, const char* name) {
  const auto columns = table["columns"].get<std::vector<std::string>>();
  nlohmann::json cells;
  for (const auto& row : table["rows"])
    cells.push_back(row.at(std::ranges::find(columns, name) - columns.begin()));
  return cells;
}

TEST(Sweep, NamesTheLawOfABuiltInOrSaysThatItCannotTell) {
  const TempDir dir;
  const auto rounds = [&](const std::string& settings) {
    const std::string out = call_in(dir, "sweep --out a " + settings).out;
    const std::size_t start = out.find("\n  ", out.find("rounds against")) + 3;
    return out.substr(start, out.find('\n', start) - start);
  };
  const std::string cycles = "--set graph=cycle:n={n} --set n=16,32,64,128,256,512,1024,2048 ";
  EXPECT_THAT(rounds(cycles + "--set algorithm=ft2-distributed"), ContainsRegex("^log\\^2 n: "));
  EXPECT_THAT(rounds(cycles + "--set algorithm=padded-decomposition"),
              ContainsRegex("^(cannot tell: ([^.]*, )?)?log n[:, ]"));
  EXPECT_THAT(rounds(cycles + "--set algorithm=linial-colouring"),
              ContainsRegex("^cannot tell: [^.]*log\\* n"));
  EXPECT_THAT(rounds(cycles + "--set algorithm=derbel"),
              ContainsRegex("^cannot tell: constant or log\\* n"));
  EXPECT_EQ(rounds("--set graph=grid:rows={k},cols={k} --set k=4,8,16,32 --set algorithm=bfs"),
            "a power of n: -1 + 2 n^0.5, exactly");
  EXPECT_EQ(rounds("--set graph=path:n={n} --set n=1,10,100,1000 --set algorithm=flood"),
            "linear: -1 + n, exactly");
  EXPECT_EQ(rounds("--set graph=cycle:n=9 --set algorithm=ft2-distributed --set schedule=parallel "
                   "--set averaging=tight --set iterations=2 --set radius=1,2,3,4,5,6"),
            "linear: 4 + 3 radius, exactly");
  EXPECT_THAT(read_file(dir / "a/fits.csv"),
              ContainsRegex("chosen\nrounds,,radius,linear,\"4 \\+ 3 radius\",[^\n]*,true,true\n"));
}

TEST(Sweep, ShowsTheAnswerAndWhatIsNamedAndLeavesTheRestInTheFiles) {
  const TempDir dir;
  const std::string sweep =
      "sweep --set graph=path:n={n} --set n=8,16,32,64 --set algorithm=derbel --out a";
  const Finished named =
      call_in(dir, sweep + " --set y=load_vertex_max_bytes,phase_announce_rounds");
  EXPECT_THAT(named.out,
              AllOf(HasSubstr("\nload_vertex_max_bytes against"), Not(HasSubstr("decided"))));
  EXPECT_THAT(read_file(dir / "a/load_vertex_max_bytes.svg"),
              HasSubstr(">load vertex max bytes</text>"));
  EXPECT_THAT(read_file(dir / "a/fits.csv"), HasSubstr("\ndecided_median,"));
  const nlohmann::json table = analysis_in(dir / "a");
  EXPECT_EQ(column_in(table, "phase_announce_rounds")[0].get<int>() +
                column_in(table, "phase_derbel_rounds")[0].get<int>(),
            column_in(table, "rounds")[0]);
  EXPECT_THAT(read_file(dir / "a/table.tex"), HasSubstr("\n64 & $3$ & $252$ & $1$ & "));

  EXPECT_EQ(std::ranges::count(call_in(dir, sweep).out, '\n'), 8);
  EXPECT_FALSE(std::filesystem::exists(dir / "a/load_vertex_max_bytes.svg"));
  EXPECT_THAT(call_in(dir, sweep + " --set y=graph"),
              ExitsWith(0, "graph against vertices is not drawn"));
  EXPECT_THAT(call_in(dir, sweep + " --set y=awake"), ExitsWith(2, "no run has a column 'awake'"));
}

TEST(Sweep, DrawsOneMeasuredFigureAgainstAnotherWithACurveForEachAlgorithm) {
  const TempDir dir;
  dir.write("s.toml", R"(graph = "rgg:n=60,degree=12"
algorithm = ["ft2-distributed", "ft-local-greedy", "greedy"]
stretch = 2
faults = [0, 1]
radius = [1, 2, 4]
iterations = 3
averaging = "tight"
y = "spanner_edges beside edges against rounds")");
  ASSERT_THAT(call_in(dir, "sweep s.toml --out a"), Succeeds());
  const nlohmann::json table = analysis_in(dir / "a");
  const nlohmann::json chart = table["charts"].back();
  ASSERT_EQ(chart["file"], "spanner_edges_against_rounds.svg");
  std::vector<std::string> labels;
  for (const auto& curve : chart["curves"]) labels.push_back(curve["label"]);
  EXPECT_THAT(labels,
              ::testing::IsSupersetOf({"ft2-distributed, faults=0", "ft-local-greedy, faults=1",
                                       "greedy, faults=1", "edges"}));
  const nlohmann::json points = chart["curves"][0]["points"];
  ASSERT_EQ(points.size(), 3);
  for (int row = 0; row < 3; ++row) {
    EXPECT_EQ(points[row]["x"], column_in(table, "rounds")[row]);
    EXPECT_EQ(points[row]["mean"], column_in(table, "spanner_edges")[row]);
  }
  EXPECT_EQ(chart["curves"][5]["level"], true);
  EXPECT_THAT(read_file(dir / "a/spanner_edges_against_rounds.svg"),
              HasSubstr(">greedy, faults=1<"));
  EXPECT_THAT(call_in(dir, "sweep s.toml --out a --set x=rounds").out,
              HasSubstr("\nmessages against rounds\n"));
}

TEST(Sweep, ComparesAlgorithmsSeedBySeed) {
  const TempDir dir;
  const Finished done = call_in(dir,
                                "sweep --set graph=gnp:n=60,p=0.1,seed={seed} --set "
                                "algorithm=bfs,flood --set seeds=5 --out a");
  const nlohmann::json table = analysis_in(dir / "a");
  const auto messages = column_in(table, "messages").get<std::vector<double>>();
  double sum = 0;
  double squares = 0;
  for (int seed = 0; seed < 5; ++seed) {
    sum += messages[5 + seed] - messages[seed];
    squares += std::pow(messages[5 + seed] - messages[seed], 2);
  }
  const nlohmann::json& differences = table["differences"];
  const auto quantities = column_in(differences, "quantity").get<std::vector<std::string>>();
  const auto row = std::ranges::find(quantities, "messages") - quantities.begin();
  const double margin = 2.776445 * std::sqrt((squares - sum * sum / 5) / 4 / 5);
  ASSERT_GT(margin, 0);
  EXPECT_NEAR(column_in(differences, "low").at(row), sum / 5 - margin, 1e-3);
  EXPECT_NEAR(column_in(differences, "high").at(row), sum / 5 + margin, 1e-3);
  EXPECT_THAT(done.out, ContainsRegex("flood minus bfs: [^\n]* over 5 seeds"));
}

TEST(Sweep, TakesListsFromTheCommandLine) {
  const TempDir dir;
  const std::string sweep =
      "sweep --out a --set algorithm=bfs --set graph=gnp:n={n},p={p} --set p=1 --set n=4 ";
  for (const auto& [lists, runs] :
       {std::pair("--set n=4,5,6", "3 runs: 3 ok"),
        {"--set 'n=[4, 5]' --set 'algorithm=[bfs, flood]'", "4 runs: 4 ok"},
        {R"(--set 'graph=["gnp:n={n},p={p}", "grid:rows=2,cols={n}"]' --set ids=names,random)",
         "4 runs: 4 ok"},
        {"--set crash_vertices=1,2", "1 runs: 1 ok"}}) {
    EXPECT_THAT(call_in(dir, sweep + lists), ExitsWith(0, runs));
  }
  for (const char* doubtful : {"n=1,000", "n=4,,5", "'graph=[path:n=4,grid:rows=2,cols=2]'"})
    EXPECT_THAT(call_in(dir, sweep + "--set " + doubtful), ExitsWith(2, "cannot tell the values"));
}

TEST(Sweep, UsersTextStaysTextInChartsAndTables) {
  const TempDir dir;
  for (const char* name : {"a&<b>_$%.txt", "[c]\\{~.txt"}) dir.write(name, "u v\n");
  dir.write("s.toml", R"(graph = ['a&<b>_$%.txt', '[c]\{~.txt']
algorithm = "bfs")");
  ASSERT_THAT(call_in(dir, "sweep s.toml --out a"), Succeeds());
  EXPECT_THAT(read_file(dir / "a/rounds.svg"), HasSubstr(">a&#38;&#60;b&#62;_$%.txt<"));
  EXPECT_THAT(read_file(dir / "a/table.tex"),
              AllOf(HasSubstr(R"(a\&\textless{}b\textgreater{}\_\$\%.txt &)"),
                    HasSubstr(R"({[}c]\textbackslash{}\{\textasciitilde{}.txt &)")));
}

TEST(Sweep, IsTheSameOnTeamsOfRanksAndItsRowsReplayOnOneWithoutItsFiles) {
  const TempDir dir;
  dir.write("my roads.csv", "from,to,km\na,b,1\nb,c,2\nc,a,2\nc,d,1\nd,a,3\n");
  dir.write("s.toml", R"(graph = ["my roads.csv", "rgg:n=80,degree=9,seed={seed}", "gnm:n=3,m=9"]
algorithm = ["luby-mis", "exchange", "ft-local-greedy"]
rounds = 3
seeds = 2
ranks_per_run = 2
y = "lp_optimum")");
  EXPECT_THAT(call_in(dir, "sweep s.toml --out alone"), ExitsWith(3, "18 runs: 12 ok"));
  const nlohmann::json alone = analysis_in(dir / "alone");
  for (const int ranks : {3, 4}) {
    const std::string out = std::to_string(ranks);
    EXPECT_THAT(call_in(dir, "sweep s.toml --out " + out, ranks), ExitsWith(3, "18 runs: 12 ok"));
    const nlohmann::json shared = analysis_in(dir / out);
    ASSERT_EQ(shared["columns"], alone["columns"]);
    for (const std::string column : alone["columns"]) {
      if (column == "seconds") continue;
      EXPECT_EQ(column_in(shared, column.c_str()), column_in(alone, column.c_str())) << column;
    }
    for (const char* file : {"/fits.csv", "/differences.csv", "/table.tex", "/rounds.svg"})
      EXPECT_EQ(read_file(dir / out + file), read_file(dir / "alone" + file)) << file;
    EXPECT_THAT(read_file(dir / out + "/journal.bin"),
                AllOf(HasSubstr(ranks == 3 ? "\"ranks\":3" : "\"ranks\":2"),
                      Not(HasSubstr("\"ranks\":1"))));
  }

  const TempDir laptop;
  std::filesystem::copy(dir / "4", laptop / "s");
  for (int row = 1; row <= 12; ++row)
    EXPECT_THAT(call_in(laptop, fmt::format("replay s --row {}", row)),
                ExitsWith(0, "matches row"));
  EXPECT_THAT(call_in(laptop, "replay s --row 3 --vertex a --out kept", 2),
              ExitsWith(0, "round 3 ("));
  EXPECT_EQ(summary_in(laptop / "kept")["digest"], column_in(alone, "digest")[2]);
  EXPECT_THAT(call_in(laptop, "replay kept"), ExitsWith(0, "matches the record"));
  EXPECT_THAT(call_in(laptop, "replay s --row 3 --set seed=7"), ExitsWith(1, "DIFFERS"));
  for (const auto& [arguments, words] :
       {std::pair("s", "--row N"),
        {"s --row 19", "has no row 19"},
        {"kept --row 1", "holds no sweep"},
        {"s --row 1 --out kept", "already exists"},
        {"s --row 1 --out s --force", "would replace the sweep"}}) {
    EXPECT_THAT(call_in(laptop, fmt::format("replay {}", arguments)), ExitsWith(2, words));
  }
}

TEST(Sweep, GoesOnWhenATeamsRunFailsAndEndsWhenOneOfItsRanksDeserts) {
  const TempDir dir;
  const auto sweep = [&](const std::string& algorithms) {
    return Process(command_line(
                       fmt::format("sweep --set graph=path:n=9 --set ranks_per_run=2 --set seeds=2 "
                                   "--set algorithm={} --out {}",
                                   algorithms, dir / "a"),
                       4, LOCKSTEP_FAULTY_BINARY))
        .wait();
  };
  EXPECT_THAT(sweep("throws,bfs"), ExitsWith(3, "4 runs: 2 ok, 2 not"));
  const Finished deserted = sweep("bfs,deserts");
  EXPECT_EQ(deserted.status, 3);
  EXPECT_THAT(deserted.err, ContainsRegex("alone, which ends the sweep[^\n]*a lone rank failed"));
}

TEST(Sweep, ThatIsKilledHasTheRowsOfItsFinishedRuns) {
  const TempDir dir;
  const std::string sweep =
      "sweep --set graph=path:n=3000 --set algorithm=exchange --out a --set rounds=";
  const auto kill_at_third_row = [&](const std::string& rounds, const std::string& file) {
    const Process running("cd " + dir / "" + " && " + command_line(sweep + rounds));
    for (int wait = 0; wait < 3000; ++wait) {
      if (std::filesystem::exists(dir / file) &&
          read_file(dir / file).find("\n3,ok,") != std::string::npos)
        break;
      std::this_thread::sleep_for(std::chrono::milliseconds(20));
    }
    kill(running.id(), SIGKILL);
    EXPECT_THAT(running.wait().err, HasSubstr(" of 4 runs done"));
    EXPECT_EQ(std::ranges::count(read_file(dir / file), '\n'), 1 + 3);
  };
  kill_at_third_row("1,2,3,9000000", "a/results.csv");
  EXPECT_THAT(call_in(dir, "replay a --row 2"), ExitsWith(0, "matches row 2"));
  EXPECT_THAT(call_in(dir, sweep + "1,2,3"), ExitsWith(0, "3 taken from an earlier start"));
  const std::string finished = read_file(dir / "a/results.csv");
  kill_at_third_row("1,5,6,9000000", "a/results.next.csv");
  EXPECT_EQ(read_file(dir / "a/results.csv"), finished);
  EXPECT_THAT(call_in(dir, sweep + "5"), Succeeds());
  EXPECT_FALSE(std::filesystem::exists(dir / "a/results.next.csv"));
}

TEST(Sweep, HoldsLittleForEachFinishedRun) {
  const TempDir dir;
  const auto peak_kilobytes = [&](int seeds) {
    const Process running(command_line(
        fmt::format("sweep --set graph=path:n=2 --set algorithm=bfs --set seeds={} --out {}", seeds,
                    dir / std::to_string(seeds))));
    int status = 0;
    rusage usage{};
    wait4(running.id(), &status, 0, &usage);
    EXPECT_EQ(status, 0);
    return usage.ru_maxrss;
  };
  EXPECT_LT(peak_kilobytes(4000) - peak_kilobytes(1000), 3000);
}

}  // namespace
}  // namespace lockstep::testing
