// The header is the first row with known names, or else a row of words above numbers. What stands
// above it is a title.
#include "lockstep/graph/io/tables/heading.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "lockstep/graph/io/input/number_reader.hpp"
#include "lockstep/graph/io/roles.hpp"
#include "lockstep/graph/io/tokens.hpp"

namespace lockstep::detail {
namespace {

constexpr std::size_t most_title_rows = 20;

/// As in "1 2 0,5", "a b {'x': 1, 'y': 2}", "Bern,CH Graz,AT 7" and "(0, 1) (0, 2)".
bool is_parted_by_blanks(const Row& row, char other) {
  if (other == '\t') return row.fields.size() >= 2 && std::ranges::all_of(row.fields, is_number);
  if (row[0].ends_with(other) || row[1].starts_with(other) || row[1].ends_with(other)) return false;
  return contains(row[0], other) == contains(row[1], other) &&
         (is_number(row[2]) || row[2].starts_with('{') ||
          (row[0].starts_with('(') && row[1].starts_with('(')));
}

/// The one that splits most rows. Of two that split as many, the later must give two fields more.
char likeliest_separator(std::span<const Line> lines) {
  const auto body = lines.subspan(lines.size() / 3);  // Clear of titles.
  char best = ' ';
  std::size_t most_rows = (body.size() + 1) / 2;
  std::size_t most_fields = 0;
  for (const char separator : separators.substr(0, separators.size() - 1)) {
    std::size_t rows = 0;
    std::size_t fields = 0;
    for (const Row& row : split_rows(body, separator)) {
      if (row.fields.size() >= 2) ++rows;
      fields += row.fields.size();
    }
    if (rows == 0 || rows < most_rows || (rows == most_rows && fields < most_fields + 2 * rows))
      continue;
    best = separator;
    most_rows = rows;
    most_fields = fields;
  }
  const auto is_by_blanks = [&](const Row& row) { return is_parted_by_blanks(row, best); };
  return std::ranges::all_of(split_rows(body, ' '), is_by_blanks) ? ' ' : best;
}

/// "score1" is one, and "12km" is a faulty number.
bool is_word(std::string_view field) {
  return !is_missing_value(field) && !is_number(field) && !is_digit(field[0]);
}

std::size_t filled_cells(const Row& row) {
  return row.fields.size() - std::ranges::count(row.fields, "");
}

bool holds_numbers(Rows rows, std::size_t column) {
  const auto has_number = [&](const Row& row) { return is_number(row[column]); };
  return !rows.empty() && 2 * std::ranges::count_if(rows, has_number) >= std::ssize(rows);
}

/// Whether one of a row's first two names is an end of a row below.
bool recurs(const Row& row, Rows below) {
  return std::ranges::any_of(below, [&](const Row& other) {
    return other.text != row.text && !row[0].empty() &&
           (is_one_of(row[0], {other[0], other[1]}) || is_one_of(row[1], {other[0], other[1]}));
  });
}

/// Whether a row counts its columns from `first`, as in "0,1,2", ",0,1" or "V1,V2,V3".
bool counts_its_columns(const Row& row, std::string_view prefix, std::size_t first) {
  const std::size_t corner = row[0].empty() ? 1 : 0;
  for (std::size_t column = corner; column < row.fields.size(); ++column) {
    if (column_key(row[column]) != fmt::format("{}{}", prefix, first + column - corner))
      return false;
  }
  return row.fields.size() >= corner + 2;
}

bool has_default_names(const Row& row) {
  for (const std::string_view prefix : {"v", "x", "col", "column", "var", "field"}) {
    if (row.fields.size() > 2 && counts_its_columns(row, prefix, 1)) return true;
  }
  return counts_its_columns(row, "", 0) || std::ranges::all_of(row.fields, is_number);
}

/// Whether a row has names that the user gave, or known ones that no row of data would have.
bool has_known_names(const Row& row, Rows below, bool is_top, const GraphSource& source) {
  const std::vector<std::string>& names = row.fields;
  for (const std::string& key : {source.source_key, source.target_key, source.x_key}) {
    if (column_key(key).empty() || parse_unsigned(key) || names.size() < 2) continue;
    if (std::ranges::count(names, column_key(key), column_key) > 0) return true;
  }
  const bool has_only_words = is_top && std::ranges::none_of(names, is_number);
  for (const NamedPair& pair : named_pairs(names)) {
    // "gene1 gene2" is an edge above "gene2 gene3".
    const auto is_alike = [&, start = pair.stem.substr(0, 3)](const Row& other) {
      return other.text != row.text && (column_key(other[pair.source]).starts_with(start) ||
                                        column_key(other[pair.target]).starts_with(start));
    };
    if (pair.is_worded() ||
        (has_only_words && pair.stem.size() > 2 && std::ranges::none_of(below, is_alike)))
      return true;
  }
  for (const Axes& axes : named_axes(names)) {
    if (axes.in_degrees || holds_numbers(below, axes.x)) return true;
  }
  for (std::size_t column = 2; column < names.size() && has_only_words; ++column) {
    const Role role = role_of(names[column]);
    if ((role == Role::weight || role == Role::length) && is_word(names[column]) &&
        holds_numbers(below, column))
      return true;
  }
  return false;
}

/// The place of the first row with known names. "Flights from A to B" is none, since the rows below
/// it are not as wide.
std::optional<std::size_t> find_known_header(Rows rows, char separator, const GraphSource& source) {
  for (std::size_t index = 0; index < std::min(rows.size(), most_title_rows); ++index) {
    const Row& row = rows[index];
    const Rows below = rows.subspan(index + 1);
    const auto is_title = [&](const Row& above) {
      return filled_cells(above) < filled_cells(row) ||
             (separator == ' ' && above.fields.size() > row.fields.size());
    };
    const auto fits = [&](const Row& other) {
      return separator == ' ' ? other.fields.size() - row.fields.size() <= 1 ||
                                    (other.fields.size() == 1 && other.text.starts_with('"'))
                              : contains(other.text, separator);
    };
    if (2 * std::ranges::count_if(below, fits) >= std::ssize(below) &&
        has_known_names(row, below, std::ranges::all_of(rows.first(index), is_title), source))
      return index;
  }
  return std::nullopt;
}

class HeadingFinder {
 public:
  HeadingFinder(Table& table, const GraphSource& source)
      : table_(table), rows_(table.rows), source_(source) {}

  void find() {
    if (source_.header != Header::absent && take_known_header()) return;
    if (table_.hint_line == 0) table_.separator = likeliest_separator(table_.lines);
    rows_ = split_rows(table_.lines, table_.separator);
    if (source_.header == Header::absent || take_commented_header()) return;
    for (std::size_t titles = 0; rows_.size() > 1 && titles < most_title_rows && is_title();
         ++titles)
      skip_row();
    if (!rows_.empty() && (source_.header == Header::present || heads_numbers())) take_header();
  }

 private:
  bool take_known_header() {
    std::optional<std::size_t> best;
    for (const char separator :
         table_.hint_line != 0 ? std::string(1, table_.separator) : std::string(separators)) {
      std::vector<Row> rows = split_rows(table_.lines, separator);
      const auto index = find_known_header(rows, separator, source_);
      if (!index || (best && rows_[*best].number <= rows[*index].number)) continue;
      best = index;
      rows_ = std::move(rows);
      table_.separator = separator;
    }
    if (!best) return false;
    const Row header = rows_[*best];
    const auto is_edge = [&](const Row& above) {
      return above.fields.size() == header.fields.size() &&
             recurs(above, Rows(rows_).subspan(*best + 1));
    };
    if (source_.header != Header::present &&
        std::ranges::any_of(Rows(rows_).first(*best), is_edge)) {
      table_.refuse(fmt::format("line {} looks like a header, and the rows above it like edges",
                                header.number),
                    {"--set header=false reads every row as an edge",
                     "--set header=true leaves out the rows above it"});
    }
    while (rows_[0].number != header.number) skip_row();
    take_header();
    return true;
  }

  /// As in "# weight source target".
  bool take_commented_header() {
    if (table_.comments.empty() || rows_.empty()) return false;
    for (const char separator : {table_.separator, '\t'}) {
      for (const Row& row : split_rows(std::span(table_.comments).last(1), separator)) {
        if (row.fields.size() != rows_[0].fields.size() ||
            !has_known_names(row, rows_, true, source_))
          continue;
        // Between blanks, "edges u v" may be a caption.
        const std::vector<NamedPair> pairs = pairs_of_ends(row.fields);
        if (separator == ' ' && !pairs.empty() && !pairs[0].is_worded() && pairs[0].source != 0)
          continue;
        table_.header = row;
        table_.header.text = "#" + row.text;
        return true;
      }
    }
    return false;
  }

  /// Whether the first row can be neither an edge nor a header, as it is not as wide as the others.
  bool is_title() {
    const Row& row = rows_[0];
    const Row& later = rows_[(rows_.size() + 1) / 2];
    const std::size_t width = row.fields.size();
    if (filled_cells(row) == filled_cells(later) || filled_cells(later) < 2) return false;
    if (filled_cells(row) == 1)
      return row.text.find_first_of(separators) == row.text.npos || is_word(row.fields.back());
    // "n m" above weighted edges, or "n n m" above pairs.
    const auto count = parse_unsigned(row.fields.back());
    if (count && parse_unsigned(row[0]) && width + later.fields.size() == 5 &&
        (width == 2 || row[0] == row[1])) {
      if (table_.is_whole ? *count != rows_.size() - 1 : *count < rows_.size()) return false;
      table_.declared_rows = count;
      return true;
    }
    const bool may_be_header = width + 1 == later.fields.size()
                                   ? has_row_names()
                                   : table_.separator != ' ' && width >= later.fields.size();
    return !may_be_header && is_word(row[0]) && !is_number(row[1]) && is_number(later[0]);
  }

  /// Whether the first row has a word above a column of numbers, or pandas' numbers above words.
  bool heads_numbers() const {
    const Row& row = rows_[0];
    const Rows below = Rows(rows_).subspan(1);
    if (below.empty() || recurs(row, below)) return false;
    if (counts_its_columns(row, "", 0))
      return row[0].empty() ? !below[0][0].empty()
                            : !holds_numbers(below, 0) && !holds_numbers(below, 1);
    if (std::ranges::any_of(row.fields, is_number)) return false;
    for (std::size_t column = 0; column < row.fields.size(); ++column) {
      if (role_of(row[column]) == Role::geometry ||
          (is_word(row[column]) && holds_numbers(below, column)))
        return true;
    }
    return false;
  }

  /// R writes a name before each row, and none for that column in the header. With a decimal comma,
  /// the rows of a CSV file have a field too many as well.
  bool has_row_names() const {
    const Row& header = rows_[0];
    std::optional<std::uint64_t> last;
    return rows_.size() > 1 && std::ranges::all_of(Rows(rows_).subspan(1), [&](const Row& row) {
             const auto number = parse_unsigned(row[0]);
             const bool is_name =
                 header.text.starts_with('"')
                     ? row.text.starts_with('"')
                     : table_.separator != ',' && number > std::exchange(last, number);
             return row.fields.size() == header.fields.size() + 1 && is_name;
           });
  }

  void skip_row() {
    table_.heading_end = rows_[0].last_line();
    rows_.erase(rows_.begin());
  }

  void take_header() {
    table_.header = rows_[0];
    if (has_row_names()) table_.header.fields.insert(table_.header.fields.begin(), "");
    table_.has_default_names = has_default_names(table_.header);
    skip_row();
  }

  Table& table_;
  std::vector<Row>& rows_;
  const GraphSource& source_;
};

}  // namespace

void find_heading(Table& table, const GraphSource& source) { HeadingFinder(table, source).find(); }

}  // namespace lockstep::detail
