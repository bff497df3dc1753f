#include <fmt/format.h>

#include "tests/support/command.hpp"

namespace lockstep::testing {
namespace {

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
  EXPECT_THAT(longer.out, HasSubstr("rounds [path:n={n}, bfs] = 1 n^1\n"));
  EXPECT_THAT(longer.out, HasSubstr("rounds [path:n={n}, derbel, knows_n=false] = 5\n"));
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
              ::testing::AllOf(HasSubstr("\n1,ok,"), HasSubstr("\n2,failed,")));
  EXPECT_THAT(call(fmt::format("sweep {} --set fault=1 --out {}", config, dir / "b")),
              ExitsWith(2, "did you mean 'faults'"));
  EXPECT_THAT(call(fmt::format("sweep {} --out {}", config, dir / "")),
              ExitsWith(2, "holds no sweep"));
}

/// The page once its scripts have run. Its policy turns any attempt at a request into a console
/// message, and the browser is given no name that it can resolve.
std::string rendered(const std::string& directory) {
  const TempDir profile;
  const Finished browser =
      Process(
          fmt::format("exec chromium --headless {} --disable-gpu --disable-quic --no-first-run "
                      "--disable-background-networking --disable-component-update --disable-sync "
                      "--host-resolver-rules='MAP * ~NOTFOUND' --enable-logging=stderr "
                      "--user-data-dir={} --dump-dom file://{}/report.html",
                      geteuid() == 0 ? "--no-sandbox" : "", profile / "", directory))
          .wait();
  EXPECT_EQ(browser.status, 0) << browser.err;
  EXPECT_THAT(browser.err, Not(HasSubstr(":CONSOLE")));
  EXPECT_NE(browser.out.find("data-rendered=\"yes\""), std::string::npos);
  EXPECT_NE(browser.out.find("default-src 'none'"), std::string::npos);
  return browser.out.substr(std::min(browser.out.rfind("</script>"), browser.out.size()));
}

TEST(Report, OfARunRendersOfflineAndKeepsNamesAsText) {
  const TempDir dir;
  const std::string name = "</script><img src=x.png>";
  const std::string graph =
      dir.write("g.csv", fmt::format("source,target\n{0},b\nb,c\nc,{0}\nd,e\n", name));
  // With no inflation nothing is bought, so the page shows a witness.
  ASSERT_EQ(call(fmt::format("run --graph {} --algorithm ft2-distributed --set alpha=0 --out {}",
                             graph, dir / "a"))
                .status,
            1);
  const std::string written = read_file(dir / "a/report.html");
  std::filesystem::remove(dir / "a/report.html");
  ASSERT_THAT(call("report " + dir / "a"), Succeeds());
  EXPECT_TRUE(read_file(dir / "a/report.html") == written);
  const std::string page = rendered(dir / "a");
  for (const char* part : {"INVALID", "&lt;/script&gt;&lt;img", "Messages by round",
                           "Message sizes", "Worst stretch", "type=\"range\""}) {
    EXPECT_THAT(page, HasSubstr(part));
  }
}

TEST(Report, OfASweepRendersOfflineWithSvgLinks) {
  const TempDir dir;
  const std::string config = dir.write("s.toml", fmt::format("n = [8, 16, 32, 64]{}", sweep_lists));
  ASSERT_THAT(call(fmt::format("sweep {} --out {}", config, dir / "a")), Succeeds());
  const std::string page = rendered(dir / "a");
  for (const char* part :
       {"A sweep of 48 runs", "fits best", "download=\"rounds.svg\"", "polyline"}) {
    EXPECT_THAT(page, HasSubstr(part));
  }
}

}  // namespace
}  // namespace lockstep::testing
