// Kills, full disks, and programs that go wrong.
#include <fmt/format.h>

#include <csignal>
#include <thread>

#include "tests/support/command.hpp"

namespace lockstep::testing {
namespace {

namespace fs = std::filesystem;

class Resume : public ::testing::Test {
 protected:
  void SetUp() override {
    ASSERT_THAT(call(run_into("whole")), Succeeds());
    all_jobs_bytes = fs::file_size(dir / "whole/jobs.bin");
  }

  std::string run_into(const std::string& name) const {
    return "run --graph rgg:n=500,degree=14 --algorithm ft2-distributed --faults 1 --set "
           "iterations=40 --set gap=0.002 --out " +
           dir / name;
  }

  void wait_for_jobs(const std::string& name, double share) const {
    for (int tries = 0; tries < 60'000; ++tries) {
      std::error_code absent;
      const auto size = static_cast<double>(fs::file_size(dir / (name + "/jobs.bin"), absent));
      if (!absent && size >= share * static_cast<double>(all_jobs_bytes)) return;
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
    FAIL() << "the run never got that far";
  }

  void expect_resumable(const std::string& name, int ranks, double share_done) const {
    EXPECT_FALSE(fs::exists(dir / (name + "/summary.json")));
    ASSERT_THAT(call("run --resume --out " + dir / name, ranks), Succeeds());
    expect_same_run(dir / "whole", dir / name);
    const auto solved = [&](const std::string& run) {
      return summary_in(dir / run)["execution"]["jobs_solved"].get<double>();
    };
    EXPECT_LE(solved(name), (1 - share_done / 2) * solved("whole"));
    EXPECT_THAT(call("replay " + dir / name), Succeeds());
  }

  TempDir dir;
  std::uintmax_t all_jobs_bytes = 0;
};

TEST_F(Resume, AfterAKillAtSeveralPoints) {
  for (const double share : {0.0, 0.2, 0.5}) {
    const std::string name = fmt::format("killed-{}", share);
    const Process run(command_line(run_into(name)));
    wait_for_jobs(name, share);
    kill(run.id(), share == 0.2 ? SIGTERM : SIGKILL);
    EXPECT_GT(run.wait().status, 128);
    EXPECT_THAT(call(run_into(name)), ExitsWith(2, "--resume"));
    EXPECT_THAT(call("run --resume --seed 2 --out " + dir / name), ExitsWith(2, "seed = 1"));
    expect_resumable(name, share == 0.5 ? 3 : 1, share);
  }
  EXPECT_THAT(call(run_into("whole") + " --resume"), ExitsWith(0, "already finished"));
}

TEST_F(Resume, AfterOneRankIsKilled) {
  // The second rank notes its process ID, and then becomes the program.
  const std::string wrapper = dir.write(
      "rank.sh", fmt::format("[ $OMPI_COMM_WORLD_RANK = 1 ] && echo $$ > {}\nexec {} \"$@\"\n",
                             dir / "pid", LOCKSTEP_BINARY));
  const Process run(command_line(run_into("killed"), 2, "sh " + wrapper));
  wait_for_jobs("killed", 0.2);
  kill(std::stoi(read_file(dir / "pid")), SIGKILL);
  EXPECT_NE(run.wait().status, 0);
  expect_resumable("killed", 2, 0.2);
}

TEST_F(Resume, AKilledRunThatWasToReplaceAnother) {
  ASSERT_THAT(call("run --graph path:n=4 --algorithm bfs --out " + dir / "old"), Succeeds());
  const Process run(command_line(run_into("old") + " --force"));
  wait_for_jobs("old/lockstep.next", 0.2);
  kill(run.id(), SIGKILL);
  EXPECT_GT(run.wait().status, 128);
  EXPECT_EQ(summary_in(dir / "old")["algorithm"], "bfs");
  EXPECT_THAT(call("replay " + dir / "old"), ExitsWith(0, "matches"));

  ASSERT_THAT(call("run --resume --out " + dir / "old", 2),
              ExitsWith(0, "stored in " + dir / "old\n"));
  expect_same_run(dir / "whole", dir / "old");
  EXPECT_GT(summary_in(dir / "old")["execution"]["jobs_reused"],
            summary_in(dir / "whole")["execution"]["jobs_reused"]);
  EXPECT_FALSE(fs::exists(dir / "old/lockstep.next"));
  EXPECT_THAT(call("report " + dir / "old"), Succeeds());
}

TEST_F(Resume, AfterTheDiskFills) {
  const std::string limit = fmt::format("ulimit -f {}; ", all_jobs_bytes / 2 / 512);
  EXPECT_THAT(Process(limit + command_line(run_into("full"))).wait(), ExitsWith(3, "cannot write"));
  expect_resumable("full", 1, 0.5);
}

Finished run_faulty(const std::string& arguments) {
  const TempDir dir;
  return Process(command_line("run --graph grid:rows=3,cols=4 --set ids=names --out " + dir / "a " +
                                  arguments,
                              3, LOCKSTEP_FAULTY_BINARY))
      .wait();
}

TEST(Faults, AnExceptionInOneNodeEndsTheJob) {
  EXPECT_THAT(run_faulty("--algorithm throws"),
              ExitsWith(3, "vertex 7, round 4, phase doomed: out of luck"));
}

TEST(Faults, AnExceptionOnOneRankOutsideTheEngineEndsTheJob) {
  EXPECT_THAT(run_faulty("--algorithm deserts"), ExitsWith(3, "a lone rank failed"));
}

TEST(Faults, AProgramThatNeverHaltsMeetsMaxRounds) {
  EXPECT_THAT(run_faulty("--algorithm never-halts --set max_rounds=50"),
              ExitsWith(3, "max_rounds = 50"));
}

#ifndef __SANITIZE_ADDRESS__
TEST(Faults, TheMemoryLimitStopsANodeInMidStep) {
  EXPECT_THAT(run_faulty("--algorithm hoards --set memory_limit=100"),
              ExitsWith(3, "out of memory in phase doomed"));
}

TEST(Faults, ARunThatMetTheMemoryLimitResumesOnTheOtherSchedule) {
  const TempDir dir;
  const std::string run =
      "run --graph grid:rows=80,cols=80 --algorithm ft2-distributed --set iterations=60 --set "
      "threads=1 --out ";
  EXPECT_THAT(call(run + dir / "a" + " --set schedule=parallel --set memory_limit=100"),
              ExitsWith(3, "out of memory in phase"));
  ASSERT_THAT(call("run --resume --set schedule=sequential --out " + dir / "a"), Succeeds());
  ASSERT_THAT(call(run + dir / "b"), Succeeds());
  expect_same_run(dir / "a", dir / "b");
}
#endif

}  // namespace
}  // namespace lockstep::testing
