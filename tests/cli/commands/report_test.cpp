// What goes into a page. tests/python/test_reports.py opens pages in browsers.
#include <cmath>
#include <map>

#include "tests/support/command.hpp"

namespace lockstep::testing {
namespace {

using ::testing::HasSubstr;

TEST(Report, IsWrittenAgainAsItWasAndAllowsNoRequest) {
  const TempDir dir;
  dir.write("g.csv", "source,target\n</script><img src=x.png>,b\nb,c\nd,e\n");
  ASSERT_THAT(call_in(dir, "run --graph g.csv --algorithm ft2-distributed --out a"), Succeeds());
  const std::string written = read_file(dir / "a/report.html");
  std::filesystem::remove(dir / "a/report.html");
  ASSERT_THAT(call("report " + dir / "a"), Succeeds());
  EXPECT_TRUE(read_file(dir / "a/report.html") == written);
  EXPECT_NE(written.find("default-src 'none'"), std::string::npos);
  EXPECT_EQ(written.find("<img src=x.png>"), std::string::npos);
}

nlohmann::json report_data(const std::string& directory) {
  const std::string page = read_file(directory + "/report.html");
  const std::string opening = "id=\"data\">";
  const std::size_t start = page.find(opening) + opening.size();
  return nlohmann::json::parse(page.substr(start, page.find("</script>", start) - start));
}

TEST(Report, OfEdgeFaultsFailsEdges) {
  const TempDir dir;
  // Two cliques share a vertex, and an edge joins them beside it.
  dir.write("g.txt", "a b\na c\nb c\nc d\nc e\nd e\na x\nb x\nc x\nd y\ne y\nc y\nx y\n");
  ASSERT_THAT(
      call_in(dir, "run --graph g.txt --stretch 9 --faults 1 --set fault_kind=edge --out a"),
      Succeeds());
  const nlohmann::json stress = report_data(dir / "a")["stress"];
  EXPECT_GT(stress["edges_tried"], 0);
  EXPECT_EQ(stress["cut_apart"][1], 0);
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

TEST(Report, ShowsTheSameOnAnyRanksAndUnderAnyPorts) {
  const TempDir dir;
  const std::string run =
      "run --graph rgg:n=60,degree=9 --algorithm ft2-distributed --set iterations=2 --set radius=4 "
      "--set ports=random --set schedule=parallel --refine --set round_budget=80 --out ";
  ASSERT_THAT(call(run + dir / "one"), Succeeds());
  ASSERT_THAT(call(run + dir / "three", 3), Succeeds());
  const std::string shown = read_file(dir / "one/states.csv");
  EXPECT_TRUE(shown == read_file(dir / "three/states.csv"));

  // Inside copies that run at once too, the two ends of an edge show the same value.
  const nlohmann::json drawing = report_data(dir / "one")["drawing"];
  std::map<std::pair<int, int>, double> values;
  for (const nlohmann::json& moment : drawing["moments"]) {
    for (const nlohmann::json& entry : moment.value("edges", nlohmann::json::array())) {
      if (drawing["texts"][entry[1].get<std::size_t>()] != "LP value") continue;
      for (std::size_t at = 2; at < entry.size(); at += 2)
        EXPECT_TRUE(values.try_emplace({entry[0], entry[at]}, entry[at + 1]).second);
    }
  }
  ASSERT_GT(values.size(), 100);
  for (const auto& [ends, value] : values) EXPECT_EQ(values.at({ends.second, ends.first}), value);
}

TEST(Report, KeepsRoomForWhatFollowsManyIterations) {
  const TempDir dir;
  ASSERT_THAT(call_in(dir,
                      "run --graph complete:n=40 --algorithm ft2-distributed --set iterations=100 "
                      "--set radius=2 --set p=0.001 --out a"),
              Succeeds());
  const std::string shown = read_file(dir / "a/states.csv");
  const std::size_t full = shown.find("(not recorded)");
  ASSERT_NE(full, std::string::npos);
  EXPECT_NE(shown.find(",average,", full), std::string::npos);
  EXPECT_NE(shown.find(",kept,", full), std::string::npos);
}

TEST(Report, HistoriesGiveLpValuesAsRealNumbers) {
  const TempDir dir;
  // Every edge of a path is needed whole.
  ASSERT_THAT(call_in(dir,
                      "run --graph path:n=6 --algorithm ft2-distributed --set iterations=1 "
                      "--set radius=6 --set p=0.001 --set averaging=tight --faults 1 --out a"),
              Succeeds());
  EXPECT_THAT(read_file(dir / "a/first_messages.csv"), HasSubstr("values=[1 1]"));
  EXPECT_THAT(call_in(dir, "replay a --vertex 2").out, HasSubstr("values=[1 1]"));
}

}  // namespace
}  // namespace lockstep::testing
