#include <fmt/format.h>

#include "tests/support/browser.hpp"

namespace lockstep::testing {
namespace {

using ::testing::HasSubstr;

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
  const std::string config = dir.write(
      "s.toml", "graph = 'path:n={n}'\nn = [8, 16, 32, 64]\nalgorithm = 'bfs'\nseeds = 2\n");
  ASSERT_THAT(call(fmt::format("sweep {} --out {}", config, dir / "a")), Succeeds());
  const std::string page = rendered(dir / "a");
  for (const char* part :
       {"A sweep of 8 runs", "linear: n, exactly", "download=\"rounds.svg\"", "polyline"}) {
    EXPECT_THAT(page, HasSubstr(part));
  }
}

nlohmann::json report_data(const std::string& directory) {
  const std::string page = read_file(directory + "/report.html");
  const std::string opening = "id=\"data\">";
  const std::size_t start = page.find(opening) + opening.size();
  return nlohmann::json::parse(page.substr(start, page.find("</script>", start) - start));
}

TEST(Report, OfEdgeFaultsFailsEdgesAndKeepsALargeSeed) {
  const TempDir dir;
  // Two cliques share a vertex, and an edge joins them beside it.
  dir.write("g.txt", "a b\na c\nb c\nc d\nc e\nd e\na x\nb x\nc x\nd y\ne y\nc y\nx y\n");
  ASSERT_THAT(call_in(dir,
                      "run --graph g.txt --stretch 9 --faults 1 --set fault_kind=edge --seed "
                      "9007199254740993 --out a"),
              Succeeds());
  const nlohmann::json stress = report_data(dir / "a")["stress"];
  EXPECT_GT(stress["edges_tried"], 0);
  EXPECT_EQ(stress["cut_apart"][1], 0);
  EXPECT_THAT(rendered(dir / "a"),
              ::testing::AllOf(HasSubstr("as edges fail"), HasSubstr("seed 9007199254740993")));
}

TEST(Report, DrawsVerticesAtTheirCoordinatesUnderTheirLabels) {
  const TempDir dir;
  dir.write("g.gml", R"(graph [ node [ id 0 label "<b>Bern" Longitude 7.4 Latitude 46.9 ]
    node [ id 1 label "Chur" Longitude 9.5 Latitude 46.8 ] node [ id 2 label "Nowhere" ]
    edge [ source 0 target 1 ] edge [ source 1 target 2 ] ])");
  ASSERT_THAT(call_in(dir, "run --graph g.gml --out a"), Succeeds());
  const nlohmann::json drawing = report_data(dir / "a")["drawing"];
  EXPECT_EQ(drawing["places"]["points"].dump(), "[[7.4,46.9],[9.5,46.8],null]");
  EXPECT_EQ(drawing["names"][0], "<b>Bern (0)");
  EXPECT_THAT(rendered(dir / "a"), HasSubstr("stand at their coordinates"));

  ASSERT_THAT(call_in(dir, "run --graph rgg:n=200,radius=0.1 --algorithm bfs --out b"), Succeeds());
  const nlohmann::json generated = report_data(dir / "b")["drawing"];
  const std::vector<int> packed = generated["packed_edges"];
  ASSERT_FALSE(packed.empty());
  int source = 0;
  for (std::size_t at = 0; at < packed.size(); at += 3) {
    source += packed[at];
    const auto along = [&](int axis) {
      const nlohmann::json& points = generated["places"]["points"];
      return points[source][axis].get<double>() -
             points[source + packed[at + 1]][axis].get<double>();
    };
    EXPECT_LE(std::hypot(along(0), along(1)), 0.1 + 2e-5);
  }
}

TEST(Report, OfASearchShowsItsThresholdsAndQuality) {
  const TempDir dir;
  dir.write("s.toml",
            "graph = 'rgg:n={n},degree=9'\nn = [30, 60, 120]\nalgorithm = "
            "'ft2-distributed'\niterations = 6\nseeds = 2\n"
            "averaging = 'tight'\nsuccess = 'lp_value <= 1.5 * lp_optimum'\nleast = "
            "'radius'\nradius = '1..16'\np = 0.05\n");
  ASSERT_THAT(call_in(dir, "sweep s.toml --out a"), Succeeds());
  const std::string page = rendered(dir / "a");
  for (const char* part : {"The least radius at which 90%", "lp value / lp optimum",
                           "least_radius.svg", "Success rates"}) {
    EXPECT_THAT(page, HasSubstr(part));
  }
}

}  // namespace
}  // namespace lockstep::testing
