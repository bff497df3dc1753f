// A long search says where it stands, and can be stopped without loss.
#include <fmt/format.h>

#include <csignal>
#include <thread>

#include "tests/support/command.hpp"

namespace lockstep::testing {
namespace {

/// Far more effort than the test waits for.
constexpr std::string_view endless_run =
    "run --graph gnm:n=120,m=900,weights=1..9 --faults 1 --set effort=100000 --out a";

void wait_for_text(const std::string& file, std::string_view text) {
  for (int waits = 0; waits < 6000 && !(std::filesystem::exists(file) &&
                                        read_file(file).find(text) != std::string::npos);
       ++waits) {
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
}

TEST(Interrupt, LeavesTheBestValidSpannerAndARunToResume) {
  for (const char* request : {"--stretch 2 --unweighted", "--stretch 3 --unweighted", "--stretch 3",
                              "--stretch 3 --unweighted --algorithm greedy --refine"}) {
    SCOPED_TRACE(request);
    const TempDir dir;
    const Process run(fmt::format("cd {} && {} 2>log", dir / "",
                                  command_line(fmt::format("{} {}", endless_run, request))));
    wait_for_text(dir / "log", "edges so far");
    kill(run.id(), SIGTERM);
    EXPECT_EQ(run.wait().status, 130);
    const std::string log = read_file(dir / "log");
    EXPECT_THAT(log, ::testing::ContainsRegex("[0-9]+% done.*, [0-9]+ edges so far"));
    EXPECT_THAT(log,
                ::testing::HasSubstr(
                    "is valid and is in a/spanner.interrupted.csv; go on with --resume --out a"));
    EXPECT_FALSE(std::filesystem::exists(dir / "a/summary.json"));
    const std::string_view goal =
        std::string_view(request).substr(0, std::string_view(request).find(" --algorithm"));
    EXPECT_THAT(call_in(dir, fmt::format("verify --graph gnm:n=120,m=900,weights=1..9 --faults 1 "
                                         "--spanner a/spanner.interrupted.csv {}",
                                         goal)),
                Succeeds());
  }
}

TEST(Interrupt, AResumedRunIsAsAnUnbrokenOne) {
  const TempDir dir;
  const std::string run =
      "run --graph gnm:n=300,m=3000 --faults 1 --set effort=2 --set threads=1 --out ";
  ASSERT_THAT(call_in(dir, run + "whole"), Succeeds());
  const Process broken(fmt::format("cd {} && {}", dir / "", command_line(run + "a")));
  wait_for_text(dir / "a/graph.bin", "");
  kill(broken.id(), SIGTERM);
  EXPECT_THAT(broken.wait(), ExitsWith(130, "interrupted:"));
  ASSERT_THAT(call_in(dir, "run --resume --out a", 2), Succeeds());
  expect_same_run(dir / "whole", dir / "a");
  EXPECT_FALSE(std::filesystem::exists(dir / "a/spanner.interrupted.csv"));
}

TEST(Interrupt, ARunThatWasKilledGoesOnAfterItsIterationsAtOtherRanks) {
  for (const char* algorithm :
       {"ft2-distributed --set iterations=16", "ft-conversion --set iterations=150"}) {
    SCOPED_TRACE(algorithm);
    const TempDir dir;
    const std::string run = fmt::format(
        "run --graph rgg:n=5600,degree=8 --faults 1 --set threads=1 --algorithm {} --out ",
        algorithm);
    const Finished whole = call_in(dir, run + "whole");
    const Process broken(fmt::format("cd {} && {}", dir / "", command_line(run + "a")));
    // The name of a phase is in the block that closes a checkpoint.
    wait_for_text(dir / "a/checkpoints.bin", algorithm[2] == '2' ? "gather" : "sample");
    kill(broken.id(), SIGKILL);
    broken.wait();
    EXPECT_EQ(call_in(dir, "run --resume --out a", 3).status, whole.status);
    expect_same_run(dir / "whole", dir / "a");
    for (const char* figure : {"awake", "load", "phases", "message_sizes", "lp"})
      EXPECT_EQ(summary_in(dir / "a").at(figure), summary_in(dir / "whole").at(figure)) << figure;
    EXPECT_FALSE(std::filesystem::exists(dir / "a/checkpoints.bin"));
  }
}

TEST(TimeLimit, EndsAnEndlessSearchWithARunThatReplays) {
  for (const char* request : {"--stretch 2 --unweighted", "--stretch 3 --unweighted", "--stretch 3",
                              "--stretch 3 --algorithm greedy --refine",
                              "--stretch 2 --unweighted --set round_budget=40"}) {
    SCOPED_TRACE(request);
    const TempDir dir;
    ASSERT_THAT(call_in(dir, fmt::format("{} {} --set time_limit=0.3", endless_run, request)),
                Succeeds());
    EXPECT_EQ(summary_in(dir / "a").at("valid"), true);
    EXPECT_THAT(call_in(dir, "replay a"), Succeeds());
  }
}

TEST(TimeLimit, IsRefusedWhereItCouldNotBeKept) {
  const TempDir dir;
  const std::string run = "run --graph complete:n=8 --set time_limit=1 ";
  EXPECT_THAT(call_in(dir, run + "--algorithm derbel"), ExitsWith(2, "add --refine"));
  EXPECT_THAT(call_in(dir, run + "--check"), ExitsWith(2, "leave out time_limit"));
}

TEST(TimeLimit, StopsTheSimplexMethodWithAFeasibleSolution) {
  const nlohmann::json stopped =
      call("lp --graph complete:n=50 --faults 1 --solver simplex --time-limit 0.2 --json").json();
  EXPECT_EQ(stopped.at("converged"), false);
  EXPECT_LT(stopped.at("lower_bound"), stopped.at("value"));
}

}  // namespace
}  // namespace lockstep::testing
