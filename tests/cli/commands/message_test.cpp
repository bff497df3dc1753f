// Refusals come early, say what to do, and survive odd surroundings.
#include <fmt/format.h>

#include "tests/support/command.hpp"

namespace lockstep::testing {
namespace {

TEST(Messages, WhatCannotFitIsRefusedBeforeItStarts) {
  const TempDir dir;
  for (const std::string graph :
       {"complete:n=1e6", "gnm:n=1e5,m=4e9", "gnp:n=1e6,p=0.5", "rgg:n=1e6,radius=1"}) {
    // The limits turn a regression into a quick failure.
    const Finished refused =
        Process("ulimit -v 8000000; ulimit -t 20; " +
                command_line(fmt::format("run --graph {} --out {}", graph, dir / "a")))
            .wait();
    EXPECT_THAT(refused, ExitsWith(2, "is too large")) << graph;
    EXPECT_THAT(refused.err, ::testing::Not(::testing::HasSubstr("--resume")));
  }
  EXPECT_FALSE(std::filesystem::exists(dir / "a"));
}

TEST(Messages, ATimetableBeyondMaxRoundsIsRefusedWithAdviceThatWorks) {
  const TempDir dir;
  for (const std::string algorithm : {"ft2-distributed", "ft-conversion --faults 1",
                                      "ft-local-greedy", "padded-decomposition", "exchange"}) {
    const std::string run = "run --graph complete:n=6 --force --out a --algorithm " + algorithm;
    std::filesystem::remove_all(dir / "a");
    const Finished refused = call_in(dir, run + " --set max_rounds=5");
    ASSERT_THAT(refused, ExitsWith(2, "the timetable has")) << algorithm;
    EXPECT_FALSE(std::filesystem::exists(dir / "a"));
    EXPECT_THAT(call_in(dir, run + " " + refused.err.substr(refused.err.rfind("--set"))),
                Succeeds())
        << algorithm;
  }
}

#ifndef __SANITIZE_ADDRESS__
TEST(Messages, MemoryAdviceNamesOnlyWhatTheRunHas) {
  const TempDir dir;
  const Finished failed = call_in(dir, "run --graph gnm:n=1e5,m=5e6 --set memory_limit=40 --out a");
  EXPECT_THAT(failed, ExitsWith(3, "raise memory_limit"));
  for (const char* absent : {"--resume", "schedule"}) {
    EXPECT_THAT(failed.err, ::testing::Not(::testing::HasSubstr(absent)));
  }
}
#endif

TEST(Messages, ASettingWithoutEffectDrawsAWarning) {
  const TempDir dir;
  EXPECT_THAT(call_in(dir, "run --graph path:n=3 --algorithm bfs --faults 5"),
              ExitsWith(2, "use --set crashes=5"));
  EXPECT_THAT(call_in(dir, "run --graph path:n=3 --algorithm greedy --set effort=5"),
              ExitsWith(0, "had no effect"));
  EXPECT_THAT(call_in(dir, "run --graph path:n=3 --faults 5").err,
              ::testing::Not(::testing::HasSubstr("warning")));
}

TEST(Messages, ControlCharactersNeverReachTheTerminal) {
  const TempDir dir;
  for (const std::string control : {"\x7f", "\xc2\x9b", "\x1b"}) {
    dir.write("g.txt", fmt::format("a b\nb x{}y\n", control));
    const Finished refused = call_in(dir, "run --graph g.txt");
    EXPECT_THAT(refused, ExitsWith(2, "g.txt:2"));
    EXPECT_EQ(refused.err.find(control), std::string::npos);
  }
}

TEST(Messages, AClosedStreamOrAFullDiskGivesTheRightStatus) {
  const TempDir dir;
  EXPECT_THAT(call_in(dir, "run --graph path:n=3 --out a 2>&-"), ExitsWith(0, "check     valid"));
  EXPECT_THAT(call_in(dir, "replay a"), Succeeds());
  EXPECT_EQ(call_in(dir, "run --graph absent.txt 2>&-").status, 2);
  EXPECT_EQ(call_in(dir, "info --graph path:n=3 >&-").status, 3);
  EXPECT_THAT(
      Process("ulimit -f 1; " + command_line("generate --graph path:n=9999 --out " + dir / "g.txt"))
          .wait(),
      ExitsWith(3, "cannot write"));
  EXPECT_FALSE(std::filesystem::exists(dir / "g.txt"));
}

TEST(Messages, AFileNameNeedNotBeUtf8) {
  const TempDir dir;
  dir.write("Z\xfcrich.txt", "a b\nb c\n");
  ASSERT_THAT(call_in(dir, "run --graph Z\xfcrich.txt --out a"), Succeeds());
  std::filesystem::remove(dir / "a/summary.json");
  EXPECT_THAT(call_in(dir, "run --graph Z\xfcrich.txt --resume --out a"),
              ExitsWith(0, "stored in"));
  EXPECT_THAT(call_in(dir, "run a/config.toml --out b"), Succeeds());
}

}  // namespace
}  // namespace lockstep::testing
