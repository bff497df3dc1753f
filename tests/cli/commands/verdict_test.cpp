// "Valid" is never said of the wrong thing.
#include <fmt/format.h>

#include "tests/support/command.hpp"

namespace lockstep::testing {
namespace {

void drop_last_line_of(const std::string& file) {
  const std::string text = read_file(file);
  write_file(file, text.substr(0, text.rfind('\n', text.size() - 2) + 1));
}

TEST(Verdicts, EveryReaderOfARecordNoticesAFileCutShort) {
  for (const std::string file : {"spanner.csv", "rounds.csv"}) {
    const TempDir dir;
    ASSERT_THAT(call_in(dir, "run --graph complete:n=9 --faults 1 --out new"), Succeeds());
    std::filesystem::copy(LOCKSTEP_SOURCE_DIR "/tests/records/format-1/auto-stretch-3",
                          dir / "old");
    for (const std::string run : {"new", "old"}) {
      drop_last_line_of(dir / fmt::format("{}/{}", run, file));
      for (const std::string command :
           {"generate --out s.txt --graph ", "report ", "run --resume --out "}) {
        EXPECT_THAT(call_in(dir, command + run), ExitsWith(2, file + " is damaged"))
            << command << run;
      }
    }
    EXPECT_FALSE(std::filesystem::exists(dir / "s.txt"));
  }
}

TEST(Verdicts, ResumeRefusesAnEditedGraphFileAndDoesNotNeedAnAbsentOne) {
  const TempDir dir;
  const std::string resume = "run --graph g.txt --resume --out a";
  dir.write("g.txt", "a b\nb c\nc a\n");
  ASSERT_THAT(call_in(dir, resume), Succeeds());
  for (const char* edited : {"a b\nb c\nc a\nc d\n", "a b\nb z\nz a\n", "a b 1\nb c 2\nc a 1\n"}) {
    dir.write("g.txt", edited);
    EXPECT_THAT(call_in(dir, resume), ExitsWith(2, "is not what the run")) << edited;
    EXPECT_THAT(call_in(dir, "run --resume --out a", 2), ExitsWith(2, "is not what the run"));
  }
  dir.write("g.txt", "# The same edges.\nc b\na b\nc a\n");
  EXPECT_THAT(call_in(dir, resume), ExitsWith(0, "already finished"));
  std::filesystem::remove(dir / "g.txt");
  EXPECT_THAT(call_in(dir, resume), ExitsWith(0, "already finished"));
}

TEST(Verdicts, HoldAtBothEndsOfTheRangeOfDoubles) {
  const TempDir dir;
  dir.write("s.txt", "a b\nb c\n");
  // The detour is 3.4 times the edge that is left out.
  for (const auto& [edge, half] : {std::pair("1e308", "1.7e308"), {"1e-320", "1.7e-320"}}) {
    dir.write("g.txt", fmt::format("a c {0}\na b {1}\nb c {1}\n", edge, half));
    EXPECT_THAT(call_in(dir, "verify --graph g.txt --spanner s.txt --stretch 3"),
                ExitsWith(1, "INVALID"))
        << edge;
    EXPECT_THAT(call_in(dir, "verify --graph g.txt --spanner s.txt --stretch 3.5"), Succeeds())
        << edge;
  }
  dir.write("g.txt", "a b 1.2e308\nb c 1.2e308\nc d 1.2e308\nd e 1.2e308\na e 1.4e308\n");
  for (const std::string algorithm :
       {"auto", "greedy", "ft-greedy", "baswana-sen", "ft-local-greedy"}) {
    ASSERT_THAT(call_in(dir, "run --graph g.txt --force --out a --algorithm " + algorithm),
                Succeeds());
    EXPECT_EQ(summary_in(dir / "a")["spanner"]["edges"], 5) << algorithm;
  }
}

TEST(Verdicts, AnEmptyFileIsNoGraphThoughItMayBeASpanner) {
  const TempDir dir;
  for (const char* content : {"", "\n\n", "# a comment\n", "source,target\n"}) {
    dir.write("g.csv", content);
    EXPECT_EQ(call_in(dir, "run --graph g.csv --out a").status, 2) << content;
    EXPECT_THAT(call_in(dir, "verify --graph path:n=2 --spanner g.csv --stretch 3"),
                ExitsWith(1, "INVALID"));
    EXPECT_THAT(call_in(dir, "verify --graph path:n=1 --spanner g.csv --stretch 3"), Succeeds());
  }
}

}  // namespace
}  // namespace lockstep::testing
