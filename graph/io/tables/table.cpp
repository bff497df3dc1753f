#include "lockstep/graph/io/tables/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <unordered_map>
#include <unordered_set>

#include "lockstep/graph/io/input/weight_attribute.hpp"
#include "lockstep/graph/io/limits.hpp"
#include "lockstep/graph/io/tables/heading.hpp"
#include "lockstep/graph/io/tokens.hpp"
#include "lockstep/support/error.hpp"

namespace lockstep::detail {
namespace {

/// Removes the first record from `text`: a line, or several if a quoted field spans them.
std::string_view take_record(std::string_view& text) {
  bool quoted = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == '"') {
      quoted = !quoted && (at == 0 || contains(separators, text[at - 1]) || text[at - 1] == '"');
    } else if (text[at] == '\n' && !quoted) {
      const std::string_view record = text.substr(0, at);
      text.remove_prefix(at + 1);
      return record;
    }
  }
  return take_line(text);
}

/// Whether a line has only empty cells, or is a rule such as "---|---".
bool is_filler(std::string_view line) {
  return trim(line).find_first_not_of(line.find("---") == line.npos ? ",;\t " : "-|+:\t ") ==
         line.npos;
}

}  // namespace

std::uint64_t Line::last_line() const { return number + std::ranges::count(text, '\n'); }

std::vector<Row> split_rows(std::span<const Line> lines, char separator) {
  FieldSplitter splitter(separator);
  std::vector<Row> rows;
  for (const Line& line : lines) {
    if (splitter.split(line.text) != FieldSplitter::Outcome::complete) {
      rows.push_back({line, {line.text}});
    } else if (!splitter.fields().empty()) {
      rows.push_back({line, {splitter.fields().begin(), splitter.fields().end()}});
    }
  }
  return rows;
}

// The braces order the calls: only the sample shows whether it is all.
Table::Table(TextReader& reader, const GraphSource& source)
    : Table{reader.path(), reader.sample(), reader.sample_is_all(), source} {}

Table::Table(std::string file, std::string_view text, bool text_is_all, const GraphSource& source)
    : path(std::move(file)) {
  constexpr std::size_t sampled_rows = 200;
  if (!text_is_all && contains(text, '\n')) text = text.substr(0, text.rfind('\n'));
  for (std::uint64_t number = 1; !text.empty() && lines.size() < sampled_rows; ++number) {
    std::string_view ahead = text;
    const std::string_view line = take_line(ahead);
    if (lines.empty() && line.size() == 5 && lower_case(line).starts_with("sep=")) {
      separator = line[4];
      heading_end = hint_line = number;
    } else if (is_comment_line(line)) {
      if (lines.empty()) comments.push_back({number, std::string(trim(line).substr(1))});
    } else if (!is_filler(line)) {
      lines.push_back({number, std::string(take_record(text))});
      number = lines.back().last_line();
      continue;
    }
    text = ahead;
  }
  is_whole = text_is_all && trim(text).empty();
  if (lines.empty() && !text_is_all)
    throw InputError(path + ": the first 256 KiB, from which the columns are told, hold no edge");
  find_heading(*this, source);
  width = header.fields.size();
  // A sheet may have notes in a last column without a name.
  if (width > 0 && separator != ' ')
    width += header.text.size() - 1 - header.text.find_last_not_of(separator);
  for (const Row& row : rows) {
    if (header.fields.empty()) width = std::max(width, row.fields.size());
  }
}

std::optional<std::size_t> Table::find(std::string_view key) const {
  if (key.empty()) return std::nullopt;
  const std::vector<std::string>& names = header.fields;
  auto found = std::ranges::find(names, key);
  if (const std::string wanted = column_key(key); found == names.end() && !wanted.empty())
    found = std::ranges::find(names, wanted, column_key);
  if (found != names.end()) return found - names.begin();
  const std::uint64_t number = parse_unsigned(key).value_or(0);
  return number >= 1 && number <= width ? std::optional<std::size_t>(number - 1) : std::nullopt;
}

std::size_t Table::column_of(std::string_view setting, std::string_view key) const {
  if (const auto column = find(key)) return *column;
  refuse(fmt::format("there is no column {} for {}; give a number from 1 to {}{}", excerpt(key),
                     setting, width,
                     header.fields.empty() ? "" : ", or one of " + excerpts(header.fields)),
         {});
}

std::string Table::flag(std::string_view setting, std::size_t column) const {
  const std::string_view name = header[column];
  const bool is_usable =
      !name.empty() && excerpt(name).substr(1, name.size()) == name && !contains(name, '\'');
  return setting_flag(setting,
                      is_usable && find(name) == column ? name : std::to_string(column + 1));
}

std::string Table::shown(std::size_t column) const {
  return header[column].empty() ? fmt::format("column {}", column + 1) : excerpt(header[column]);
}

bool Table::is_numeric(std::size_t column) const {
  std::ptrdiff_t lead = 0;
  for (const Row& row : rows)
    lead += is_missing_value(row[column]) ? 0 : is_number(row[column]) ? 1 : -1;
  return lead > 0;
}

bool Table::has_fractions(std::size_t column) const {
  return is_numeric(column) && std::ranges::any_of(rows, [&](const Row& row) {
           const double value = parse_real_or_comma(row[column]).value_or(0);
           return std::isfinite(value) && value != std::floor(value);
         });
}

bool Table::is_unique(std::size_t column) const {
  std::unordered_set<std::string_view> seen;
  const auto is_new = [&](const Row& row) {
    return row[column].empty() || seen.insert(row[column]).second;
  };
  return std::ranges::all_of(rows, is_new) && 2 * seen.size() >= rows.size();
}

double Table::overlap(std::size_t one, std::size_t other) const {
  std::unordered_map<std::string_view, unsigned> sides;
  for (const Row& row : rows) {
    if (row[one] == row[other]) continue;
    sides[row[one]] |= 1U;
    sides[row[other]] |= 2U;
  }
  sides.erase("");
  const auto shared = std::ranges::count_if(sides, [](const auto& of) { return of.second == 3; });
  return shared == 0 ? 0 : static_cast<double>(shared) / static_cast<double>(sides.size());
}

void Table::refuse(std::string_view cause, const std::vector<std::string>& readings) const {
  constexpr std::size_t shown_lines = 3;
  const std::uint64_t top = header.number != 0 || rows.empty() ? header.number : rows[0].number;
  std::string message = fmt::format("{}:{}: {}. The table begins:", path, top, cause);
  if (!header.text.empty()) message += "\n    " + excerpt(header.text, 100);
  for (const Row& row : Rows(rows).first(std::min(rows.size(), shown_lines)))
    message += "\n    " + excerpt(row.text, 100);
  for (const std::string& reading : readings) message += "\n  " + reading;
  throw InputError(message);
}

bool RowSplitter::next() {
  for (std::string_view line; reader_.next_line(line);) {
    if (split(line)) return true;
  }
  return false;
}

bool RowSplitter::split(std::string_view line) {
  if (reader_.line() <= table_.heading_end || is_comment(line) || is_filler(line) ||
      line == table_.header.text)
    return false;
  const std::uint64_t first_line = reader_.line();
  auto outcome = splitter_.split(text_ = line);
  if (outcome == FieldSplitter::Outcome::open_quote) record_ = line;
  while (outcome == FieldSplitter::Outcome::open_quote) {
    if (reader_.line() - first_line >= max_lines_in_record || record_.size() > max_line_bytes ||
        !reader_.next_line(line)) {
      reader_.fail_at(first_line, "a quote is opened and not closed");
    }
    text_ = record_.append("\n").append(line);
    if (contains(line, '"')) outcome = splitter_.split(record_);
  }
  if (outcome == FieldSplitter::Outcome::text_after_quote)
    reader_.fail_at(first_line, "text follows a closing quote; inside quotes, write a quote twice");
  if (size() > table_.width) {
    reader_.fail(fmt::format(
        "{} has {} fields, and the table has {} columns; put a field that holds the separator in "
        "quotes",
        excerpt(text_), size(), table_.width));
  }
  // Runs of blanks hide an empty field, so that those after it would move to the left.
  if (table_.separator == ' ' && size() > 0 && size() < table_.width &&
      table_.width != std::string::npos &&
      (text_.starts_with('\t') || text_.find("\t\t") != text_.npos))
    reader_.fail("this row is short, and its tabs suggest an empty field");
  return size() > 0;
}

/// "#tag,b" may be a comment or a row. Above the rows, and as "#1 2" in an edge list, it is none.
bool RowSplitter::is_comment(std::string_view line) {
  if (!is_comment_line(line)) return false;
  const bool has_header = table_.heading_end != 0 && !table_.header.fields.empty();
  const std::string_view rest = trim(line).substr(trim(line).starts_with('/') ? 2 : 1);
  if (rest.empty() || is_blank(rest[0]) || table_.rows.empty() ||
      (!has_header && (is_digit(rest[0]) || reader_.line() < table_.rows[0].number)) ||
      splitter_.split(line) != FieldSplitter::Outcome::complete || size() != table_.width)
    return true;
  reader_.fail(fmt::format(
      "{} may be a row or a comment; put its first field in quotes, or a blank after the mark",
      excerpt(line)));
}

std::optional<std::string_view> RowSplitter::name(std::size_t column, Spelling spelling) const {
  const std::string_view cell = (*this)[column];
  if (cell.empty()) return std::nullopt;
  if (splitter_.is_quoted(cell) || spelling == Spelling::exact) return without_formula_guard(cell);
  if (is_no_name(cell)) return std::nullopt;
  // pandas turns a column of integers into reals if it ever had a gap.
  return is_float_id(cell) ? cell.substr(0, cell.size() - 2) : without_formula_guard(cell);
}

}  // namespace lockstep::detail
