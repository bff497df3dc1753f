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

TEST(UsersFiles, AreNeverWrittenThroughALink) {
  const std::string run = "run --graph path:n=4 --algorithm bfs --out a ";
  for (const bool is_symbolic : {true, false}) {
    const TempDir dir;
    ASSERT_THAT(call_in(dir, run), Succeeds());
    const std::string manifest = dir / "a/lockstep.manifest";
    fs::rename(manifest, dir / "thesis");
    const std::string before = read_file(dir / "thesis");
    is_symbolic ? fs::create_symlink(dir / "thesis", manifest)
                : fs::create_hard_link(dir / "thesis", manifest);
    EXPECT_THAT(call_in(dir, run + "--force"), ExitsWith(2, "is a link"));
    EXPECT_THAT(call_in(dir, "report a"), ExitsWith(2, "is a link"));
    EXPECT_THAT(call_in(dir, "replay a"), ExitsWith(0, "matches"));
    EXPECT_EQ(read_file(dir / "thesis"), before);

    fs::remove(manifest);
    fs::copy(dir / "thesis", manifest);
    ASSERT_THAT(call_in(dir, "run --graph path:n=5 --algorithm bfs --out other"), Succeeds());
    fs::create_directory_symlink(dir / "other", dir / "a/lockstep.next");
    EXPECT_THAT(call_in(dir, run + "--force"), ExitsWith(2, "was not made by Lockstep"));
    fs::remove(dir / "a/lockstep.next");
    EXPECT_THAT(call_in(dir, run + "--force"), Succeeds());
  }
}

TEST(UsersFiles, KeepTheirPermissionsWhenTheyAreReplaced) {
  const TempDir dir;
  dir.write("s.toml", "graph = 'path:n=4'\nalgorithm = 'bfs'\n");
  for (const auto& [command, file] :
       {std::pair("generate --graph path:n=4 --force --out g.csv", "g.csv"),
        {"lp --graph path:n=4 --force --mps p.mps", "p.mps"},
        {"run s.toml --force --out a", "a/vertices.csv"},
        {"sweep s.toml --out b", "b/results.csv"}}) {
    ASSERT_THAT(call_in(dir, command), Succeeds());
    fs::permissions(dir / file, fs::perms{0600});
    ASSERT_THAT(call_in(dir, command), Succeeds());
    EXPECT_EQ(fs::status(dir / file).permissions(), fs::perms{0600}) << file;
  }
}

TEST(StandardOutput, HoldsTheFileAndNothingElse) {
  const TempDir dir;
  for (const std::string command :
       {"generate --graph cycle:n=30 --out ", "lp --graph complete:n=4 --mps "}) {
    ASSERT_THAT(call_in(dir, command + "file.txt"), Succeeds());
    for (const std::string name : {"-", "/dev/stdout", "/dev/fd/1", "/proc/self/fd/1"}) {
      const Finished printed = call_in(dir, command + name);
      EXPECT_THAT(printed, Succeeds());
      EXPECT_EQ(printed.out, read_file(dir / "file.txt")) << command << name;
    }
    EXPECT_THAT(call_in(dir, command + "- 2>&1").out,
                ::testing::StartsWith(read_file(dir / "file.txt")));
    fs::remove(dir / "file.txt");
  }
  EXPECT_THAT(call_in(dir, "run --graph path:n=3 --out -"), ExitsWith(2, "is a directory"));
  EXPECT_TRUE(fs::is_empty(dir / ""));
}

TEST(Configs, WithAbsurdKeysAreRefused) {
  const TempDir dir;
  const auto repeated = [](const std::string& part) {
    std::string text;
    for (int count = 0; count < 50'000; ++count) text += part;
    return text;
  };
  for (const std::string& text : {repeated("a.") + "a = 1", "[" + repeated("a . ") + "a]",
                                  "x = {" + repeated(R"("\",#".'='.)") + "a = 1}"}) {
    dir.write("c.toml", "seed = 1 # it's\ninputs = \'\'\'x\'\'\'\'\n" + text);
    EXPECT_THAT(call_in(dir, "run c.toml"), ExitsWith(2, "c.toml:3: too many dots"));
  }
  dir.write("c.toml",
            "# " + repeated(".") + "\ngraph = '" + repeated("./").substr(0, 99) + "/g.txt'");
  dir.write("g.txt", "a b\n");
  EXPECT_THAT(call_in(dir, "run c.toml"), Succeeds());
}

std::map<std::string, std::string> files_in(const std::string& directory) {
  std::map<std::string, std::string> files;
  for (const auto& entry : fs::recursive_directory_iterator(directory))
    files[entry.path()] = entry.is_directory() ? "" : read_file(entry.path());
  return files;
}

TEST(Folders, AnOldRecordOutlivesAForcedRunThatFails) {
  const TempDir dir;
  dir.write("s.toml", "graph = 'cycle:n=9'\nalgorithm = 'bfs'\n");
  for (const std::string command : {"run", "sweep"}) {
    ASSERT_THAT(call_in(dir, fmt::format("{0} s.toml --out {0}", command)), Succeeds());
    const auto before = files_in(dir / command);
    for (const int ranks : {1, 2}) {
      EXPECT_THAT(call_in(dir, "run s.toml --force --set ids=none --out " + command, ranks),
                  ExitsWith(3, "is as it was"));
      EXPECT_TRUE(files_in(dir / command) == before) << command;
    }
  }
  const std::string results = read_file(dir / "sweep/results.csv");
  EXPECT_THAT(call_in(dir, "sweep s.toml --set 'success=rnds < 3' --out sweep"),
              ExitsWith(2, "no run has a column"));
  EXPECT_EQ(read_file(dir / "sweep/results.csv"), results);
}

TEST(Folders, AReplacementThatWasMovingUpIsMovedOnByResume) {
  const TempDir dir;
  ASSERT_THAT(call_in(dir, "run --graph path:n=4 --algorithm bfs --out a"), Succeeds());
  ASSERT_THAT(call_in(dir, "run --graph path:n=7 --algorithm greedy --out a/lockstep.next"),
              Succeeds());
  fs::remove(dir / "a/summary.json");
  EXPECT_THAT(call_in(dir, "run --resume --out a"), ExitsWith(0, "greedy on 7 vertices"));
  EXPECT_FALSE(fs::exists(dir / "a/vertices.csv") || fs::exists(dir / "a/lockstep.next"));
  EXPECT_THAT(call_in(dir, "report a"), Succeeds());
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
