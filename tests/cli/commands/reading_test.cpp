// The reading settings as the command takes them, and what verdicts and records say of a reading.
#include <fmt/format.h>

#include <boost/algorithm/string.hpp>
#include <map>
#include <regex>
#include <sstream>

#include "tests/support/command.hpp"
#include "tests/support/test_data.hpp"

namespace lockstep::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;

TEST(Reading, AVerdictSaysWhenNumbersOrPlacesWentUnused) {
  const TempDir dir;
  const auto check = [&](std::string_view file, std::string_view content, std::string_view flags) {
    const std::string path = dir.write(file, content);
    return call(fmt::format("verify --graph {0} --spanner {0} --stretch 3 {1}", path, flags));
  };
  EXPECT_THAT(check("g.csv", "from,to,grade\na,b,3\n", ""), ExitsWith(0, "valid in hops"));
  EXPECT_THAT(check("g.txt", "a b 3\n", "--unweighted"), ExitsWith(0, "valid in hops"));
  const char* placed = "graph { a [x=0, y=0]; b [x=3, y=4]; a -- b }";
  EXPECT_THAT(check("g.dot", placed, ""), ExitsWith(0, "valid in hops"));
  EXPECT_THAT(check("g.dot", placed, "--set lengths_from=euclidean").out, Not(HasSubstr("hops")));
  EXPECT_THAT(check("g.csv", "from,to,road\na,b,A1\n", "").out, Not(HasSubstr("hops")));
  EXPECT_THAT(call(fmt::format("run --graph {} --out {}", dir / "g.dot", dir / "a")),
              ExitsWith(0, "valid in hops"));
}

TEST(Reading, TheSpannerOfADirectedGraphDoesNotComeBackUndirected) {
  const TempDir dir;
  const std::string graph = dir.write("g.dot", "digraph { a -> b -> c -> a }");
  ASSERT_THAT(call(fmt::format("run --graph {} --stretch 2 --out {}", graph, dir / "a")),
              ExitsWith(0, "valid"));
  const std::string spanner = dir / "a/spanner.csv";
  EXPECT_THAT(call("info --graph " + spanner), ExitsWith(2, "--directed"));
  EXPECT_EQ(call("info --json --directed --graph " + spanner).json()["edges"], 3);
  EXPECT_THAT(call(fmt::format("verify --graph {} --stretch 2 --spanner {}", graph, spanner)),
              ExitsWith(0, "valid"));
  EXPECT_THAT(call("replay " + std::string(dir / "a")), ExitsWith(0, "matches"));
}

TEST(Reading, AConfigNamesItsVertexTableFromItsOwnFolder) {
  const TempDir dir;
  dir.write("links.csv", "from;to\nK\xF6ln;Bonn\n");
  dir.write("sites.csv", "Ort;Ost;Nord\nK\xF6ln;0;0\nBonn;3;4\n");
  const std::string config = dir.write(
      "c.toml",
      "graph = 'links.csv'\nvertex_table = 'sites.csv'\nencoding = 'latin1'\nheader = true\n"
      "x_key = 'Ost'\ny_key = 'Nord'\nlengths_from = 'euclidean'\n");
  ASSERT_THAT(call(fmt::format("run {} --out {}", config, dir / "a")), ExitsWith(0, "valid"));
  EXPECT_EQ(read_file(dir / "a/spanner.csv"), "source,target,weight\nBonn,Köln,5\n");
  std::filesystem::remove(dir / "a/summary.json");
  dir.write("sites.csv", "Ort;Ost;Nord\nK\xF6ln;0;0\nBonn;6;8\n");
  EXPECT_THAT(call("run --resume --out " + std::string(dir / "a")),
              ExitsWith(2, "is not what the run"));
}

TEST(Reading, AnOldRunGoesOnFromItsCopyOfAFileThatIsNowRefused) {
  const TempDir dir;
  const std::string graph = dir.write("g.csv", "from,to,weight\na,b,3\nb,c,4\n");
  const std::string run = dir / "a";
  const std::string config = dir.write("c.toml", "format_version = 2\n");
  // Until format 3, the lighter of these opposite rows stood for both.
  ASSERT_THAT(call(fmt::format("run {} --graph {} --out {}", config, graph, run)),
              ExitsWith(0, "valid"));
  std::filesystem::remove(dir / "a/summary.json");
  dir.write("g.csv", "from,to,weight\na,b,3\nb,a,70\nb,c,4\n");
  EXPECT_THAT(call("run --resume --out " + run), ExitsWith(0, "goes on from its own copy"));
  EXPECT_EQ(read_file(dir / "a/spanner.csv"), "source,target,weight\na,b,3\nb,c,4\n");
}

TEST(Reading, AnOldSweepKeepsItsResultsIfItsFilesGiveOtherGraphs) {
  const TempDir dir;
  std::filesystem::copy(LOCKSTEP_SOURCE_DIR "/tests/records/sweep-format-2", dir / "s");
  const std::string results = read_file(dir / "s/results.csv");
  dir.write("g.csv", "from,to,length_km\na,b,3\n");
  const std::string config = dir.write("s.toml", "graph = 'g.csv'\nalgorithm = 'greedy'\n");
  EXPECT_THAT(call(fmt::format("sweep {} --out {}", config, dir / "s")),
              ExitsWith(2, "read them otherwise"));
  EXPECT_EQ(read_file(dir / "s/results.csv"), results);
}

using IndexRow = std::map<std::string, std::string>;

std::vector<IndexRow> rows_of_index(const std::filesystem::path& folder) {
  std::istringstream index(read_file(folder / "INDEX.tsv"));
  std::vector<std::string> names;
  std::vector<IndexRow> rows;
  for (std::string line; std::getline(index, line);) {
    if (line.starts_with('#')) continue;
    std::vector<std::string> cells;
    boost::split(cells, line, boost::is_any_of("\t"));
    if (!names.empty()) rows.emplace_back();
    for (std::size_t at = 0; at < names.size(); ++at) rows.back()[names[at]] = cells.at(at);
    if (names.empty()) names = cells;
  }
  return rows;
}

bool is_as_indexed(const nlohmann::json& found, const IndexRow& row) {
  const std::string& total = row.at("total_weight");
  return found["vertices"].dump() == row.at("vertices") &&
         found["edges"].dump() == row.at("edges") &&
         (found["weights"].is_null()
              ? total == "-"
              : total != "-" &&
                    std::abs(found["weights"]["total"].get<double>() - std::stod(total)) < 1e-3);
}

/// Whether some advice of this refusal, or of those that follow it, gives the right graph.
bool advice_leads_to(const IndexRow& row, const std::string& command, const Finished& read,
                     int depth) {
  if (read.status == 0) return is_as_indexed(read.json(), row);
  const std::regex flags(R"((--set \w+=[\w-]+ ?)+|--format \w+|--(un)?directed|--unweighted)");
  for (std::sregex_iterator match(read.err.begin(), read.err.end(), flags), end;
       match != end && depth > 0; ++match) {
    const std::string advised = command + ' ' + match->str();
    if (advice_leads_to(row, advised, call(advised), depth - 1)) return true;
  }
  return false;
}

void expect_as_indexed(const std::filesystem::path& folder) {
  const std::vector<IndexRow> rows = rows_of_index(folder);
  EXPECT_FALSE(rows.empty());
  for (IndexRow row : rows) {
    const std::string arguments =
        boost::replace_all_copy(row["arguments"] == "-" ? "" : row["arguments"],
                                "_table=", "_table=" + folder.string() + '/');
    const std::string command =
        fmt::format("info --json --graph {} {}", (folder / row["file"]).string(), arguments);
    const Finished read = call(command);
    if (row["vertices"] == "-" || read.err.find("is not read") != std::string::npos) {
      EXPECT_TRUE(read.status == 2 && row["expect"] != "read") << command << read;
    } else {
      EXPECT_TRUE(advice_leads_to(row, command, read, row["expect"] == "read" ? 0 : 2))
          << command << read;
    }
  }
}

TEST_F(RealData, EveryExportGetsWhatItsIndexExpects) {
  expect_as_indexed(test_data_dir() / "exports");
}

TEST_F(RealData, EveryCaseGetsWhatItsIndexExpects) { expect_as_indexed(test_data_dir() / "cases"); }

}  // namespace
}  // namespace lockstep::testing
