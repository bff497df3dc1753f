// All that the command line does is a call that returns a value.
#include <gmock/gmock.h>

#include "lockstep/experiment.hpp"
#include "lockstep/node_program.hpp"
#include "lockstep/support/error.hpp"
#include "tests/support/temp_dir.hpp"

namespace lockstep::testing {
namespace {

using namespace experiments;
using ::testing::HasSubstr;

class Library : public ::testing::Test {
 protected:
  SweepRecord sweep_of(Config config) const {
    return sweep(context, {std::move(config), {}, dir / "sweep"});
  }

  TempDir dir;
  Registry registry = builtin_algorithms();
  Context context{registry};
};

TEST_F(Library, RunsReplaysAndReportsWithoutPrinting) {
  ::testing::internal::CaptureStdout();
  ::testing::internal::CaptureStderr();
  const RunRecord record =
      run(context, {{{"graph", "complete:n=9"}, {"faults", 1}, {"out", dir / "a"}}});
  const Replay again = replay(context, {record.directory});
  const std::filesystem::path page = report(context, record.directory);
  EXPECT_EQ(::testing::internal::GetCapturedStdout() + ::testing::internal::GetCapturedStderr(),
            "");

  EXPECT_EQ(record.summary["valid"], true);
  EXPECT_EQ(again.difference, std::nullopt);
  EXPECT_EQ(again.digest, record.summary["digest"]);
  EXPECT_TRUE(exists(page));
  EXPECT_EQ(load(context, record.directory).summary, record.summary);
  EXPECT_THROW(run(context, {{{"graph", "complete:n=9"}, {"fault", 1}}}), InputError);
}

TEST_F(Library, ARunIsOnRecordFromItsFirstProgramAndNotFromAskingForTheSimulation) {
  struct Halts {
    static void step(Node& node) { node.halt(); }
  };
  registry.add({.name = "own",
                .settings = {SettingSpec::whole("size", std::nullopt, 0, 9, "")},
                .run = [](Experiment& experiment) {
                  Simulation& simulation = experiment.simulation();
                  if (experiment.shape().vertices > 3) throw InputError("too large");
                  experiment.settings().derive("size", std::int64_t{7});
                  simulation.run(Halts());
                }});
  const auto run_on = [&](const char* graph) {
    run(context, {{{"graph", graph}, {"algorithm", "own"}, {"out", dir / "a"}}});
  };
  EXPECT_THROW(run_on("path:n=4"), InputError);
  EXPECT_FALSE(std::filesystem::exists(dir / "a"));
  run_on("path:n=3");
  EXPECT_THAT(read_file(dir / "a/config.toml"), HasSubstr("size = 7"));
}

TEST_F(Library, SettingsUnderAnAlgorithmsNameAreForItAlone) {
  dir.write("own.toml",
            "graph = 'complete:n=9'\nalgorithm = ['auto', 'ft-greedy']\nfaults = 1\n"
            "[auto]\nround_budget = [2, 9]\n[FT_greedy]\nfaults = 0\n");
  const Json rows = rows_of(sweep(context, {{}, dir / "own.toml", dir / "sweep"}).analysis);
  ASSERT_EQ(rows.size(), 3U);
  EXPECT_EQ(std::pair(rows[0].at("rounds"), rows[0].at("faults")), std::pair(Json(2), Json(1)));
  EXPECT_EQ(rows[1].at("rounds"), 9);
  EXPECT_EQ(rows[2].at("spanner_edges"), 8);
  for (const std::uint64_t row : {1, 2, 3})
    EXPECT_EQ(replay(context, {.directory = dir / "sweep", .row = row}).difference, std::nullopt);
  const Json own = rows_of(sweep_of({{"graph", "complete:n=9"},
                                     {"stretch", 2},
                                     {"auto.round_budget", 2},
                                     {"round_budget", 9}})
                               .analysis)
                       .at(0);
  EXPECT_EQ(std::pair(own.at("rounds"), own.at("round_budget")), std::pair(Json(2), Json("")));
  for (const char* key : {"auto.radius", "autu.effort"})
    EXPECT_THROW(sweep_of({{"graph", "path:n=3"}, {key, 1}}), InputError) << key;
}

TEST_F(Library, ASweepWorksOutTheReferencesThatItNames) {
  const std::string graph = "ring-of-cliques:cliques=6,size=5";
  const Json alone = run(context, {{{"graph", graph}, {"stretch", 2}, {"out", dir / "a"}}}).summary;
  Config config = {{"graph", graph}, {"algorithm", "ft-greedy"}, {"stretch", 2}};
  config.set_list("y", {"auto_edges", "proved_bound", "diameter"});
  const Json row = rows_of(sweep_of(config).analysis).at(0);
  EXPECT_EQ(row.at("auto_edges"), alone.at("spanner").at("edges"));
  EXPECT_EQ(row.at("proved_bound"), alone.at("spanner").at("lower_bound"));
  EXPECT_EQ(row.at("diameter"), 7);
}

TEST_F(Library, ASweepReusesOnlyWhatIsShownToBeTheSameProgram) {
  double factor = 1;
  registry.add({.name = "own",
                .settings = {SettingSpec::text("table", "", "")},
                .run = [&](Experiment& experiment) {
                  experiment.report(
                      "x", factor * std::stod(read_file(experiment.settings().text("table"))));
                }});
  const auto x_and_reused = [&] {
    const SweepRecord record =
        sweep_of({{"graph", "path:n=3"}, {"algorithm", "own"}, {"table", dir / "table"}});
    return std::pair<double, int>(rows_of(record.analysis).at(0).at("x"), record.reused);
  };
  dir.write("table", "3");
  EXPECT_EQ(x_and_reused(), std::pair(3.0, 0));
  factor = 2;
  EXPECT_EQ(x_and_reused(), std::pair(6.0, 0));
  context.code_identity = loaded_code_identity() + " 2";
  EXPECT_EQ(x_and_reused(), std::pair(6.0, 0));
  EXPECT_EQ(x_and_reused(), std::pair(6.0, 1));
  dir.write("table", "4");
  EXPECT_EQ(x_and_reused(), std::pair(8.0, 0));
}

TEST_F(Library, APointWithAFailedSeedIsLeftOutOfTheCurves) {
  registry.add({.name = "own", .run = [](Experiment& experiment) {
                  if (experiment.shape().vertices == 5 && experiment.seed() == 2)
                    throw std::runtime_error("too costly");
                  experiment.report("x", 1);
                }});
  Config config = {{"graph", "path:n={n}"}, {"algorithm", "own"}, {"seeds", 2}, {"x", "vertices"}};
  config.set_list("n", {3, 4, 5});
  const Json analysis = sweep_of(config).analysis;
  EXPECT_EQ(analysis["rows"].size(), 6U);
  EXPECT_EQ(analysis["curves"][0]["points"].size(), 2U);
}

Config conversion_search(const std::string& range) {
  return {{"graph", "gnm:n=30,m=200,seed={seed}"},
          {"algorithm", "ft-conversion"},
          {"faults", 1},
          {"ids", "random"},
          {"seeds", 6},
          {"success_rate", 0.8},
          {"least", "iterations"},
          {"iterations", range}};
}

TEST_F(Library, AThresholdIsConfirmedBySingleRunsAndItsSearchResumes) {
  const SweepRecord first = sweep_of(conversion_search("1..64"));
  const Json threshold = rows_of(first.analysis["thresholds"]).at(0);
  const int least = std::stoi(threshold["iterations"].get<std::string>());
  const auto successes = [&](int iterations) {
    int valid = 0;
    for (int seed = 1; seed <= 6; ++seed) {
      const Config config = {{"graph", "gnm:n=30,m=200,seed=" + std::to_string(seed)},
                             {"algorithm", "ft-conversion"},
                             {"faults", 1},
                             {"ids", "random"},
                             {"seed", seed},
                             {"iterations", iterations},
                             {"out", dir / "single"}};
      valid += run(context, {.settings = config, .force = true}).summary["valid"] == true ? 1 : 0;
    }
    return valid;
  };
  EXPECT_EQ(successes(least), threshold["successes"]);
  EXPECT_GE(threshold["successes"], 5);
  EXPECT_LT(successes(least - 1), 5);

  const SweepRecord second = sweep_of(conversion_search("1..64"));
  EXPECT_EQ(second.reused, first.analysis["rows"].size());
  EXPECT_EQ(second.analysis["thresholds"], first.analysis["thresholds"]);
}

TEST_F(Library, ASearchSaysWhenSuccessIsNeverReachedOrNotMonotone) {
  const auto remark = [&](const Config& config) {
    return rows_of(sweep_of(config).analysis["thresholds"]).at(0)["remark"].get<std::string>();
  };
  EXPECT_THAT(remark(conversion_search("1..2")), HasSubstr("never reached"));
  Config limited = conversion_search("1..200");
  limited.override_with({{"success", "rounds < 300"}});
  EXPECT_THAT(remark(limited), HasSubstr("not monotone"));
  limited.override_with({{"success", "round < 300"}});
  EXPECT_THAT([&] { sweep_of(limited); },
              ::testing::ThrowsMessage<InputError>(HasSubstr("did you mean 'rounds'")));
}

TEST_F(Library, InvalidRunsStayOutOfTheSizes) {
  Config config = {{"graph", "gnm:n=30,m=200"},
                   {"algorithm", "ft-conversion"},
                   {"faults", 1},
                   {"seeds", 2},
                   {"x", "iterations"}};
  config.set_list("iterations", {1, 60, 80});
  std::map<std::string, Json> points;
  for (const Json analysis = sweep_of(config).analysis; const Json& curve : analysis["curves"])
    points[curve["quantity"]] = curve["points"];
  EXPECT_EQ(points.at("spanner_edges").size(), 2U);
  EXPECT_EQ(points.at("rounds").size(), 3U);
  EXPECT_EQ(points.at("rounds")[0]["invalid"], 2);
}

TEST_F(Library, AUsersAlgorithmReplacesABuiltInOneButTakesNoBuiltInSettingsName) {
  const auto report_seven = [](Experiment& experiment) { experiment.report("x", 7); };
  registry.add({.name = "bfs", .run = report_seven});
  const Config config = {{"graph", "path:n=3"}, {"algorithm", "bfs"}, {"out", dir / "a"}};
  EXPECT_EQ(run(context, {config}).summary["metrics"]["x"], 7);
  EXPECT_FALSE(registry.is_built_in());
  EXPECT_THROW(registry.add({.name = "bfs"}), std::logic_error);

  const auto flag = [](const char* name) {
    return std::vector{SettingSpec::flag(name, false, "")};
  };
  for (const char* name : {"seed", "loss", "ids", "encoding", "algorithm"})
    EXPECT_THROW(registry.add({.name = "own", .settings = flag(name)}), InputError) << name;
  EXPECT_THROW(registry.add(as_algorithm({.name = "own", .settings = flag("keep")})), InputError);
  registry.add({.name = "own", .settings = flag("keep"), .run = report_seven});
  EXPECT_EQ(run(context,
                {{{"graph", "path:n=3"}, {"algorithm", "own"}, {"keep", true}, {"out", dir / "b"}}})
                .summary["metrics"]["x"],
            7);
}

TEST_F(Library, OnlySpannerAlgorithmsTakeStretchAndFaults) {
  Config config = {{"graph", "complete:n=6"}, {"algorithm", "bfs"}, {"stretch", 5}};
  EXPECT_THROW(run(context, {config}), InputError);
  config.set_list("faults", {1});
  EXPECT_THAT([&] { sweep_of(config); },
              ::testing::ThrowsMessage<InputError>(HasSubstr("crashes=1")));

  config.set_list("algorithm", {"greedy", "bfs"});
  const std::vector<Json> rows = rows_of(sweep_of(config).analysis);
  ASSERT_EQ(rows.size(), 2);
  EXPECT_EQ(rows[0].at("faults"), 1);
  EXPECT_EQ(rows[1].at("status"), "ok");
  EXPECT_FALSE(rows[1].at("faults").is_number());
}

TEST_F(Library, AUsersAlgorithmHasItsOwnSettingsOutputsAndMetrics) {
  const auto run_own = [](Experiment& experiment) {
    const double scale = experiment.settings().real("T");
    const auto ranks = experiment.simulation().run_protocol(
        [](Node& node) -> Protocol<double> { co_return node.input_number("size").value_or(-1); });
    experiment.report_vertices("share", ranks, [&](double size) { return size * scale; });
    experiment.report_vertices("word", ranks,
                               [](double size) { return size < 0 ? "=none" : "some"; });
    experiment.report_edges("port", ranks, [](double, Port port) { return raw(port); });
    experiment.report("thrice", 3.0 * experiment.shape().vertices);
  };
  registry.add({.name = "own", .settings = {SettingSpec::real("T", 1, 0, 9, "")}, .run = run_own});
  const Config config = {
      {"graph", dir.write("g.dot", "graph { a [size=1]; b [size=3]; a -- b -- c }")},
      {"algorithm", "own"},
      {"T", 0.25},
      {"inputs", "size"},
      {"ids", "reversed"},
      {"out", dir / "a"}};
  EXPECT_EQ(run(context, {config}).summary["told"]["inputs"], Json{"size"});
  EXPECT_EQ(read_file(dir / "a/vertices.csv"),
            "vertex,share,word\na,0.25,some\nb,0.75,some\nc,-0.25,'=none\n");
  EXPECT_EQ(read_file(dir / "a/edges.csv"), "vertex,neighbour,port\na,b,0\nb,a,1\nb,c,0\nc,b,0\n");
  std::filesystem::remove(dir / "g.dot");
  EXPECT_EQ(replay(context, {dir / "a"}).difference, std::nullopt);

  Config growth = {{"graph", "grid:rows=1,cols={n}"},
                   {"algorithm", "own"},
                   {"input_table", dir.write("t.csv", "vertex,size\n1,7\n")}};
  growth.set_list("n", {4, 16, 64, 256});
  EXPECT_THAT(read_file(sweep_of(growth).directory / "fits.csv"),
              HasSubstr(R"(thrice,,vertices,linear,"3 n",)"));
}

}  // namespace
}  // namespace lockstep::testing
