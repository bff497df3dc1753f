// Each mistake of tests/fixtures/mistaken_programs.cpp is named, with its vertex and round.
#include <fmt/format.h>

#include <csignal>

#include "tests/support/command.hpp"

namespace lockstep::testing {
namespace {

Finished run_mistaken(const std::string& algorithm, const std::string& flags, int ranks = 1) {
  const TempDir dir;
  return Process(command_line(
                     fmt::format("run --graph path:n=8 --set ids=names --algorithm {} --out {} {}",
                                 algorithm, dir / "a", flags),
                     ranks, LOCKSTEP_MISTAKEN_BINARY))
      .wait();
}

TEST(Mistakes, AreFoundByTheCheck) {
  const std::vector<std::pair<std::string, std::string>> findings = {
      {"shares-a-maximum",
       "vertex 7, round 1, phase main: the step changed a static or global variable"},
      {"shares-a-tally",
       "vertex 0, round 2, phase main: from the same messages, this step did something else"},
      {"outputs-a-tally", "vertex 0, round 5: its output was another one"},
      {"uses-rand", "vertex 3, round 3, phase main: the step used std::rand"},
      {"keeps-a-message", "round 4, phase main: a Message of an earlier round was read"},
      {"keeps-bytes", "vertex 0, round 3: its output was another one"},
      {"float-as-int",
       "vertex 6, round 2, phase main: a message was read with a whole number where a real one"},
      {"int-as-double", "vertex 6, round 2, phase main: a message was read with a whole number"},
      {"swaps-a-pair", "vertex 6, round 2, phase main: a message was read with a whole number"},
      {"writes-padding",
       "vertex 1, round 1, phase main: ByteWriter::plain was given a struct of 16 bytes"}};
  for (const auto& [algorithm, finding] : findings) {
    EXPECT_THAT(run_mistaken(algorithm, ""), Succeeds()) << algorithm;
    EXPECT_THAT(run_mistaken(algorithm, "--check"), ExitsWith(3, finding)) << algorithm;
  }
}

TEST(Mistakes, AreFoundAcrossRanksAndUnderFaults) {
  EXPECT_THAT(run_mistaken("float-as-int", "--check --set partition=hash", 3),
              ExitsWith(3, "where a real one was sent"));
  EXPECT_THAT(run_mistaken("uses-rand", "--check --set loss=0.1"), ExitsWith(3, "used std::rand"));
}

TEST(Mistakes, SomeNeedNoCheck) {
  EXPECT_THAT(run_mistaken("copies-its-node", ""),
              ExitsWith(3, "vertex 0, round 1, phase main: this Node is a copy"));
  EXPECT_THAT(
      run_mistaken("returns-nothing", ""),
      ExitsWith(3, "vertex 2, round 2, phase main: a protocol came to its end without co_return"));
  EXPECT_THAT(run_mistaken("crashes", ""),
              ExitsWith(128 + SIGSEGV, "vertex 4, round 7, phase main: the node program crashed"));
  EXPECT_THAT(run_mistaken("crashes", "", 2).err,
              ::testing::HasSubstr("the vertex with ID 4, round 7"));
}

TEST(Mistakes, AreNotFoundInCorrectProgramsWhoseResultsStayTheSame) {
  EXPECT_THAT(run_mistaken("is-correct", "--check", 2), ExitsWith(0, "the check found no mistake"));
  const TempDir dir;
  for (const std::string algorithm :
       {"auto --set effort=0.01", "ft2-distributed --set iterations=9 --set averaging=tight",
        "derbel --refine --set effort=0",
        "ft-conversion --faults 1 --set iterations=200 --set base=elkin-neiman",
        "censor-hillel-dory", "ft-local-greedy", "greedy"}) {
    const std::string run = "run --force --graph rgg:n=60,degree=10 --algorithm " + algorithm;
    ASSERT_THAT(call_in(dir, run + " --out plain"), Succeeds());
    ASSERT_THAT(call_in(dir, run + " --check --out checked"), ExitsWith(0, "found no mistake"));
    expect_same_run(dir / "plain", dir / "checked");
  }
}

}  // namespace
}  // namespace lockstep::testing
