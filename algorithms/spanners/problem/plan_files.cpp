#include "lockstep/algorithms/spanners/problem/plan_files.hpp"

#include <fmt/format.h>

#include "lockstep/graph/io/input/number_reader.hpp"
#include "lockstep/graph/io/roles.hpp"
#include "lockstep/graph/io/tables/table.hpp"
#include "lockstep/graph/io/tokens.hpp"
#include "lockstep/support/error.hpp"
#include "lockstep/support/suggest.hpp"

namespace lockstep::detail {
namespace {

using experiments::SideFile;

/// A table in which two columns name vertices.
class PairTable {
 public:
  /// Without a header, the table must have exactly the `usual` columns, with the ends last.
  PairTable(const SideFile& side, const Settings& settings, std::string_view usual)
      : file(side.path, settings.text("encoding")), table(file, {}) {
    if (table.rows.empty()) file.fail_at(0, fmt::format("{} has no rows", side.setting));
    const std::vector<NamedPair> pairs = pairs_of_ends(table.header.fields);
    const auto width = static_cast<std::size_t>(std::ranges::count(usual, ',') + 1);
    if (table.is_named() ? pairs.size() != 1 : table.width != width)
      table.refuse(fmt::format("for {}, head the columns {}", side.setting, usual), {});
    ends_ = table.is_named() ? pairs.front() : NamedPair{width - 2, width - 1};
  }

  std::vector<std::size_t> other_columns() const {
    std::vector<std::size_t> columns;
    for (std::size_t column = 0; column < table.width; ++column) {
      if (column != ends_.source && column != ends_.target) columns.push_back(column);
    }
    return columns;
  }

  void append_cell(const RowSplitter& row, std::size_t column, std::string& text) const {
    if (row[column].empty())
      file.fail(
          fmt::format("the row {} has nothing in {}", excerpt(row.text()), table.shown(column)));
    append_csv_field(text, without_formula_guard(row[column]));
  }

  void append_ends(const RowSplitter& row, std::string& text) const {
    append_cell(row, ends_.source, text);
    append_cell(row, ends_.target, text += ',');
  }

  TextReader file;
  Table table;

 private:
  NamedPair ends_;
};

struct DemandColumns {
  std::optional<std::size_t> stretch;
  std::optional<std::size_t> limit;
};

DemandColumns demand_columns(const PairTable& pairs) {
  const Table& table = pairs.table;
  const std::vector<std::string> known = {"stretch", "limit"};
  DemandColumns found;
  for (const std::size_t column : pairs.other_columns()) {
    const std::string key = column_key(table.header[column]);
    const bool is_stretch = key.find("stretch") != key.npos;
    const bool is_length = names_a_length(table.header[column]);
    if (is_stretch || key.starts_with("limit") ||
        (is_length && (key.starts_with("max") || key.find("limit") != key.npos))) {
      if (std::exchange(is_stretch ? found.stretch : found.limit, column))
        table.refuse(fmt::format("two columns give a {}", is_stretch ? "stretch" : "limit"), {});
    } else if (table.is_numeric(column) &&
               (is_length || key.starts_with("max") || key.ends_with("limit") ||
                !did_you_mean(key, known).empty())) {
      table.refuse(fmt::format("{} may be meant to bind the pairs; name it stretch or limit if it "
                               "is, and otherwise leave it out",
                               table.shown(column)),
                   {});
    }
  }
  return found;
}

std::string read_demands(const SideFile& side, const Settings& settings) {
  PairTable pairs(side, settings, "source,target");
  const auto [stretch, limit] = demand_columns(pairs);
  const std::string& mark = settings.text("decimal_mark");
  NumberReader numbers(pairs.file, mark == "auto" ? '\0' : mark == "point" ? '.' : ',');
  if (pairs.table.separator == ';') numbers.expect_comma();
  for (const Row& row : pairs.table.rows) {
    // A stretch has no thousands.
    if (stretch) numbers.learn_from(std::string(row[*stretch]) + '0');
    if (limit) numbers.learn_from(row[*limit]);
  }
  std::string text = "source,target,stretch,limit\n";
  for (RowSplitter row(pairs.file, pairs.table); row.next(); text += '\n') {
    pairs.append_ends(row, text);
    for (const auto& [column, least] : {std::pair(stretch, 1), std::pair(limit, 0)}) {
      text += ',';
      if (!column || is_missing_value(row[*column])) continue;
      const double value = numbers.read(row[*column]).value_or(-1);
      if (!(value >= least)) {
        pairs.file.fail(fmt::format("{} must be a number of at least {}, not {}",
                                    pairs.table.shown(*column), least, excerpt(row[*column])));
      }
      text += fmt::format("{}", value);
    }
  }
  return text;
}

std::string read_risk_groups(const SideFile& side, const Settings& settings) {
  constexpr std::string_view usual = "group,source,target";
  PairTable pairs(side, settings, usual);
  std::vector<std::size_t> columns = pairs.other_columns();
  if (columns.size() > 1) {
    std::erase_if(columns, [&](std::size_t column) {
      const std::string key = column_key(pairs.table.header[column]);
      return key.find("group") == key.npos && !is_one_of(key, {"duct", "conduit", "srlg", "risk"});
    });
  }
  if (columns.size() != 1)
    pairs.table.refuse(fmt::format("for risk_groups, head the columns {}", usual), {});
  std::string text = fmt::format("{}\n", usual);
  for (RowSplitter row(pairs.file, pairs.table); row.next(); text += '\n') {
    pairs.append_cell(row, columns.front(), text);
    pairs.append_ends(row, text += ',');
  }
  return text;
}

// Names may hold blanks, so those part nothing. Only the graph can tell a heading from a name.
std::string read_vertex_rows(const SideFile& side, const Settings& settings) {
  TextReader file(side.path, settings.text("encoding"));
  std::vector<Line> lines;
  char separator = '\t';
  for (std::string_view line; file.next_line(line);) {
    if (is_comment_line(line) || trim(line).empty()) continue;
    lines.push_back({file.line(), std::string(line)});
    for (const char other : separators.substr(0, separators.size() - 1)) {
      const std::vector<Row> split = split_rows({&lines.back(), 1}, other);
      const bool parts = split.empty() || split[0].fields.size() > 1 || line.ends_with(other);
      if (parts && contains(line, other)) separator = other;
    }
  }
  if (lines.empty()) file.fail_at(0, fmt::format("{} has no rows", side.setting));
  std::string text;
  for (const Row& row : split_rows(lines, separator)) {
    for (const std::string& cell : row.fields) {
      append_csv_field(text, without_formula_guard(cell));
      text += ',';
    }
    text.back() = '\n';
  }
  return text;
}

}  // namespace

std::vector<SideFile> plan_files(const Settings& settings) {
  std::vector<SideFile> files = {{"demands", "", read_demands},
                                 {"reliable", "", read_vertex_rows},
                                 {"risk_groups", "", read_risk_groups}};
  for (SideFile& file : files) file.path = settings.text_or_empty(file.setting);
  std::erase_if(files, [](const SideFile& file) { return file.path.empty(); });
  return files;
}

}  // namespace lockstep::detail
