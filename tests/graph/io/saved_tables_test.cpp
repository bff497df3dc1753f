// One table of edges and one of points, saved in every combination of the ways in which
// spreadsheets and people save them. Each gives the same graph, or a refusal where that is allowed.
#include <boost/algorithm/string.hpp>

#include "lockstep/support/random.hpp"
#include "tests/graph/io/read_fixture.hpp"

namespace lockstep::testing {
namespace {

using Cells = std::vector<std::vector<std::string>>;

struct SavedTable {
  std::string text;
  bool may_be_refused = false;
};

/// "1250.5" as "1,250.5", "1250,5" or "1.250,5".
std::string localised(std::string cell, char mark, bool grouped) {
  if (cell.find_first_not_of("-0123456789.") != cell.npos) return cell;
  const std::size_t whole = std::min(cell.find('.'), cell.size());
  std::ranges::replace(cell, '.', mark);
  if (grouped && whole > 3 && cell[0] != '-') cell.insert(whole - 3, 1, mark == '.' ? ',' : '.');
  return cell;
}

SavedTable saved(Cells cells, RandomStream& random) {
  const auto happens = [&] { return random.chance(0.25); };
  SavedTable table;
  const char separator = ",;\t|"[random.below(4)];
  const char mark = happens() ? ',' : '.';
  const bool grouped = happens();
  const bool all_quoted = happens();
  const std::string padding = happens() && separator != '\t' ? " " : "";
  const std::string line_end = happens() ? "\r\n" : happens() ? "\r" : "\n";
  if (happens()) {
    for (std::string& name : cells[0]) boost::to_upper(name);
  }
  if (happens()) {
    for (auto& row : cells) std::rotate(row.begin(), row.end() - 1, row.end());
  }
  if (happens()) {
    for (std::size_t row = 0; row < cells.size(); ++row)
      cells[row].insert(cells[row].begin(), row == 0 ? "" : std::to_string(row - 1));
  }
  const std::size_t width = cells[0].size();
  if (happens()) cells.insert(cells.begin() + 2, std::vector<std::string>(width));
  if (happens()) cells.push_back(cells[0]);
  if (random.chance(0.1)) {
    cells.emplace_back(width)[0] = happens() ? "Total" : "Source: our survey";
    table.may_be_refused = true;
  }
  if (happens()) cells.insert(cells.begin(), std::vector<std::string>(width));
  if (happens()) cells.insert(cells.begin(), {"Exported on", "2024-05-01"});
  if (happens()) cells.insert(cells.begin(), {"Roads from town to town, in km"});
  const std::string margin = happens() ? std::string(1, separator) : "";
  if (happens()) table.text = "\uFEFF";
  if (happens() && table.text.empty()) table.text = std::string("sep=") + separator + line_end;
  for (const auto& row : cells) {
    table.text += margin;
    for (const std::string& cell : row) {
      const std::string text = localised(cell, mark, grouped);
      const bool quoted = all_quoted || text.find(separator) != text.npos;
      if (&cell != row.data()) table.text += separator + padding;
      table.text += quoted ? '"' + text + '"' : text;
    }
    table.text += margin + line_end;
  }
  return table;
}

class SavedTables : public Read {
 protected:
  void are_never_misread(const Cells& cells, std::string_view graph) const {
    for (std::uint64_t seed = 0; seed < 500; ++seed) {
      RandomStream random(seed, "saved tables");
      const auto [text, may_be_refused] = saved(cells, random);
      try {
        ASSERT_EQ(describe(load("g.csv", text)), graph) << text;
      } catch (const InputError& error) {
        ASSERT_TRUE(may_be_refused) << text << error.what();
        ASSERT_EQ(describe(load("g.csv", text, {.drop_incomplete = true})), graph) << text;
      }
    }
  }
};

TEST_F(SavedTables, OfEdges) {
  are_never_misread({{"From", "To", "Length (km)", "Road"},
                     {"Zürich", "Bad Ems", "1250.5", "A1; A3"},
                     {"Bad Ems", "Chur", "3.125", "A2"},
                     {"Chur", "Zürich", "2100", "B7, old"}},
                    "3: Bad Ems-Chur=3.125 Bad Ems-Zürich=1250.5 Chur-Zürich=2100");
}

TEST_F(SavedTables, OfPoints) {
  are_never_misread({{"City", "Latitude", "Longitude", "People"},
                     {"Aue", "-1.125", "0.000", "421000"},
                     {"Bad Ems", "-0.125", "0.000", "9800"},
                     {"Chur", "0.875", "0.000", "37000"}},
                    "3: Aue-Bad Ems=111.19508 Aue-Chur=222.39016 Bad Ems-Chur=111.19508");
}

}  // namespace
}  // namespace lockstep::testing
