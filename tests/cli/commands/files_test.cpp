// Lockstep removes or replaces only what it can show that it wrote.
#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <map>
#include <memory>

#include "tests/support/command.hpp"

namespace lockstep::testing {
namespace {

namespace fs = std::filesystem;

TEST(UsersFiles, ThatShareANameWithARunsSurviveEveryFlag) {
  const TempDir dir;
  const std::map<std::string, std::string> own = {
      {"config.toml", "graph = 'path:n=4'\nalgorithm = 'bfs'\n"},
      {"vertices.csv", "vertex,town\n"},
      {"report.html", "mine"}};
  for (const auto& [name, content] : own) dir.write(name, content);
  for (const std::string flag : {"", "--resume", "--force"}) {
    const Finished refused = call_in(dir, "run config.toml --out . " + flag);
    EXPECT_THAT(refused, ExitsWith(2, "was not written by Lockstep")) << flag;
    EXPECT_THAT(refused.err, ::testing::Not(::testing::HasSubstr("--resume")));
  }
  EXPECT_EQ(call_in(dir, "report .").status, 2);
  EXPECT_EQ(call_in(dir, "sweep config.toml --out .").status, 2);
  for (const auto& [name, content] : own) EXPECT_EQ(read_file(dir / name), content);
  EXPECT_EQ(std::distance(fs::directory_iterator(dir / ""), {}), 3);
}

TEST(UsersFiles, AreNotDeletedByForceWhereNoRunWas) {
  const TempDir dir;
  fs::create_directory(dir / "data");
  dir.write("data/vertices.csv", "mine");
  EXPECT_EQ(call_in(dir, "run --graph path:n=4 --algorithm greedy --out data --force").status, 2);
  EXPECT_EQ(read_file(dir / "data/vertices.csv"), "mine");
}

TEST(UsersFiles, AnInputIsNeverOverwritten) {
  const TempDir dir;
  ASSERT_THAT(call_in(dir, "run --graph complete:n=9 --stretch 2 --faults 2 --out d"), Succeeds());
  const std::string before = read_file(dir / "d/spanner.csv");
  fs::create_symlink(dir / "d/spanner.csv", dir / "link.csv");
  for (const std::string input : {"d/spanner.csv", "link.csv"}) {
    EXPECT_THAT(call_in(dir, "run --out d --force --graph " + input), ExitsWith(2, "is an input"));
    EXPECT_THAT(call_in(dir, "generate --out d/spanner.csv --force --graph " + input),
                ExitsWith(2, "is the input"));
  }
  EXPECT_EQ(read_file(dir / "d/spanner.csv"), before);
}

TEST(UsersFiles, AnEditedFileOfARunIsSetAside) {
  const TempDir dir;
  const std::string run = "run --graph path:n=4 --algorithm bfs --force --out a";
  ASSERT_THAT(call_in(dir, run), Succeeds());
  dir.write("a/vertices.csv", "my notes");
  EXPECT_THAT(call_in(dir, run), ExitsWith(0, "kept as vertices.csv.kept-1"));
  EXPECT_EQ(read_file(dir / "a/vertices.csv.kept-1"), "my notes");
}

TEST(Folders, StartsAtOnceEachGetTheirOwn) {
  const TempDir dir;
  std::vector<std::unique_ptr<Process>> starts(8);
  for (auto& start : starts) {
    start = std::make_unique<Process>("cd " + dir / "" + "; " +
                                      command_line("run --graph path:n=9 --algorithm bfs"));
  }
  for (const auto& start : starts) EXPECT_THAT(start->wait(), Succeeds());
  EXPECT_EQ(std::distance(fs::directory_iterator(dir / "runs"), {}), 8);
}

TEST(Folders, ResumesAtOnceShareOneRun) {
  const TempDir dir;
  std::vector<std::unique_ptr<Process>> starts(6);
  for (auto& start : starts) {
    start = std::make_unique<Process>(
        command_line("run --graph path:n=9 --algorithm bfs --resume --out " + dir / "a"));
  }
  for (const auto& start : starts) EXPECT_THAT(start->wait(), Succeeds());
  EXPECT_THAT(call_in(dir, "replay a"), Succeeds());
}

TEST(Folders, AreLockedThroughAFile) {
  const TempDir dir;
  const std::string run = "run --graph path:n=4 --algorithm bfs --force --out a";
  ASSERT_THAT(call_in(dir, run), Succeeds());
  const int manifest = open((dir / "a/lockstep.manifest").c_str(), O_RDWR | O_CLOEXEC);
  // A POSIX record lock, which is the kind that NFS shares.
  ASSERT_EQ(lockf(manifest, F_LOCK, 0), 0);
  EXPECT_THAT(call_in(dir, run), ExitsWith(2, "in use"));
  close(manifest);
  EXPECT_THAT(call_in(dir, run), Succeeds());
}

TEST(Folders, ARunForcedOverASweepLeavesNoneOfIt) {
  const TempDir dir;
  dir.write("s.toml", "graph = 'path:n=4'\nalgorithm = 'bfs'\nseeds = 2\n");
  ASSERT_THAT(call_in(dir, "sweep s.toml --out a"), Succeeds());
  ASSERT_THAT(call_in(dir, "run --graph path:n=4 --force --out a"), Succeeds());
  for (const std::string name : {"sweep.json", "results.csv", "fits.csv", "journal.bin"}) {
    EXPECT_FALSE(fs::exists(dir / ("a/" + name))) << name;
  }
  ASSERT_THAT(call_in(dir, "report a"), Succeeds());
  EXPECT_THAT(read_file(dir / "a/report.html"), ::testing::HasSubstr("renderRun(document.body)"));
}

}  // namespace
}  // namespace lockstep::testing
