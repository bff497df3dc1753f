#include "lockstep/sim/io/tables/table_sample.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "lockstep/sim/io/csv.hpp"
#include "lockstep/sim/io/tokens.hpp"
#include "lockstep/sim/support/error.hpp"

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

/// Whether blanks part the fields, though `separator` is in every row.
bool blanks_fit(char separator, Rows by_separator, Rows by_blanks) {
  const auto in_all_rows = [&](const auto& holds) { return std::ranges::all_of(by_blanks, holds); };
  // Lists of numbers mix tabs and spaces freely.
  if (separator == '\t') {
    return in_all_rows([](const Row& row) {
      return row.fields.size() >= 2 && std::ranges::all_of(row.fields, is_number);
    });
  }
  const auto is_in_value = [&](const Row& row) {  // As in "1 2 0,5" and "a b {'x': 1, 'y': 2}".
    return !contains(row[0], separator) && !contains(row[1], separator) &&
           (is_number(row[2]) || row[2].starts_with('{'));
  };
  const auto is_in_names = [&](const Row& row) {  // As in "Bern,CH Graz,AT".
    return contains(row[0], separator) && contains(row[1], separator);
  };
  const auto is_in_tuples = [](const Row& row) {  // As in "(0, 1) (0, 2)".
    return row[0].starts_with('(') && row[0].ends_with(')') && row[1].starts_with('(');
  };
  return in_all_rows(is_in_value) || in_all_rows(is_in_tuples) ||
         (in_all_rows(is_in_names) && overlap(by_blanks, 0, 1) > overlap(by_separator, 0, 1));
}

}  // namespace

std::uint64_t Line::last_line() const { return number + std::ranges::count(text, '\n'); }

bool is_number(std::string_view field) { return parse_real_or_comma(field).has_value(); }

bool is_unix_time(std::string_view field) {
  const std::uint64_t value = parse_unsigned(field).value_or(0);
  const std::uint64_t seconds = field.size() > 11 ? value / 1000 : value;
  return seconds > 900'000'000 && seconds < 2'200'000'000 && value % 1'000'000 != 0;
}

std::vector<Row> split_rows(std::span<const Line> lines, char separator) {
  FieldSplitter splitter(separator);
  std::vector<Row> rows;
  for (const Line& line : lines) {
    if (splitter.split(line.text) != FieldSplitter::Outcome::complete) {
      rows.push_back({line, {std::string(line.text)}});
    } else if (!splitter.fields().empty()) {
      rows.push_back({line, {splitter.fields().begin(), splitter.fields().end()}});
    }
  }
  return rows;
}

TableSample::TableSample(std::string path, std::string_view text, bool text_is_all)
    : path_(std::move(path)) {
  constexpr std::size_t sampled_rows = 200;
  if (!text_is_all && contains(text, '\n')) text = text.substr(0, text.rfind('\n'));
  for (std::uint64_t number = 1; !text.empty() && lines_.size() < sampled_rows; ++number) {
    std::string_view ahead = text;
    const std::string_view line = take_line(ahead);
    if (lines_.empty() && line.size() == 5 && lower_case(line).starts_with("sep=")) {
      separator_hint_ = {number, line.substr(4)};
    } else if (is_comment_line(line)) {
      if (lines_.empty()) comments_.push_back({number, trim(line).substr(1)});
    } else if (!trim(line).empty()) {
      lines_.push_back({number, take_record(text)});
      number = lines_.back().last_line();
      continue;
    }
    text = ahead;
  }
  is_whole_ = text_is_all && trim(text).empty();
  if (lines_.empty() && !text_is_all)
    fail(0, "the first 256 KiB, from which the columns are told, hold no edge");
}

char TableSample::likeliest_separator() const {
  if (separator_hint_) return separator_hint_->text[0];
  const auto body = lines().subspan(lines_.size() / 2);  // The later half is clear of titles.
  const std::vector<Row> by_blanks = split_rows(body, ' ');
  for (const char separator : separators) {
    const std::vector<Row> rows = split_rows(body, separator);
    const std::size_t split =
        std::ranges::count_if(rows, [](const Row& row) { return row.fields.size() >= 2; });
    if (split > 0 && 2 * split >= rows.size())
      return blanks_fit(separator, rows, by_blanks) ? ' ' : separator;
  }
  return ' ';
}

void TableSample::fail(std::uint64_t line, std::string_view cause) const {
  throw InputError(line == 0 ? fmt::format("{}: {}", path_, cause)
                             : fmt::format("{}:{}: {}", path_, line, cause));
}

double overlap(Rows rows, std::size_t one, std::size_t other) {
  std::unordered_map<std::string_view, unsigned> sides;
  for (const Row& row : rows) {
    sides[row[one]] |= 1U;
    sides[row[other]] |= 2U;
  }
  sides.erase("");
  const auto shared = std::ranges::count_if(sides, [](const auto& of) { return of.second == 3; });
  return shared == 0 ? 0 : static_cast<double>(shared) / static_cast<double>(sides.size());
}

bool is_unique(Rows rows, std::size_t column) {
  std::unordered_set<std::string_view> seen;
  return std::ranges::all_of(rows, [&](const Row& row) { return seen.insert(row[column]).second; });
}

bool is_counter(Rows rows, std::size_t column) {
  const auto first = rows.size() < 4 ? std::nullopt : parse_unsigned(rows[0][column]);
  if (!first) return false;
  std::uint64_t next = *first;
  return std::ranges::all_of(rows,
                             [&](const Row& row) { return parse_unsigned(row[column]) == next++; });
}

}  // namespace lockstep::detail
