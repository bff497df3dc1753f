// A table is read by three rules. A heading is a row unlike those below it. The ends are chosen as
// a pair, in end_columns.cpp. The weight is the column so named, or else the one after the ends.
#include "lockstep/sim/io/tables/table_layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <set>

#include "lockstep/sim/io/csv.hpp"
#include "lockstep/sim/io/tokens.hpp"

namespace lockstep::detail {
namespace {

constexpr std::size_t most_title_rows = 10;

std::size_t count_numbers(Rows rows, std::size_t column) {
  return std::ranges::count_if(rows, [&](const Row& row) { return is_number(row[column]); });
}

/// Whether one of a row's first two names is an end of another row.
bool recurs(const Row& row, Rows others) {
  return std::ranges::any_of(others, [&](const Row& other) {
    return other.text != row.text &&
           (is_one_of(row[0], {other[0], other[1]}) || is_one_of(row[1], {other[0], other[1]}));
  });
}

/// "score1" may, and "12km" is a faulty number.
bool may_head_column(std::string_view field) {
  return !field.empty() && !is_missing_value(field) && !is_number(field) &&
         (is_letter(field[0]) || std::ranges::none_of(field, is_digit));
}

/// Whether a row has only new words, which propose a pair or stand above a column of few values.
bool heads_words(const Row& row, Rows below) {
  if (row.fields.size() < 3 || !std::ranges::all_of(row.fields, may_head_column)) return false;
  const std::set<std::string_view> words(row.fields.begin(), row.fields.end());
  bool has_categories = false;
  for (std::size_t column = 0; column < row.fields.size(); ++column) {
    std::set<std::string_view> values;
    for (const Row& other : below) {
      if (words.contains(other[column])) return false;
      values.insert(other[column]);
    }
    has_categories |= column > 0 && 4 * values.size() <= below.size();
  }
  return has_categories || names_later_pair(row.fields);
}

class LayoutDetector {
 public:
  LayoutDetector(TableSample& sample, const GraphSource& source)
      : sample_(sample), source_(source) {}

  TableLayout detect() {
    if (const auto& hint = sample_.separator_hint()) layout_.last_heading_line = hint->number;
    read_declarations();
    if (!find_named_header()) {
      layout_.separator = sample_.likeliest_separator();
      rows_ = split_rows(sample_.lines(), layout_.separator);
      if (!adopt_commented_header()) skip_headings();
    }
    if (rows_.empty() && columns_.names.empty()) return layout_;
    columns_.rows = rows_;
    if (columns_.names.empty()) columns_.line = rows_[0].number;
    columns_.width = layout_.columns = std::max<std::size_t>(
        2, columns_.names.empty() ? rows_[0].fields.size() : columns_.names.size());
    if (!columns_.names.empty()) columns_.names.resize(columns_.width);
    if (!konect_ || has_keys()) layout_.ends = choose_end_columns(columns_, source_, sample_);
    if (!source_.cost_key.empty()) layout_.cost_column = columns_.find(source_.cost_key);
    columns_.names.empty() ? choose_unnamed_weight() : choose_named_weight();
    notice_float_ids();
    layout_.names = columns_.names;
    layout_.description = fmt::format("source {}, target {}", columns_.shown(layout_.ends.source),
                                      columns_.shown(layout_.ends.target));
    if (layout_.weight_column)
      layout_.description += ", weight " + columns_.shown(*layout_.weight_column);
    return layout_;
  }

 private:
  bool has_keys() const { return !source_.source_key.empty() || !source_.target_key.empty(); }

  /// What KONECT and SNAP say in their comments.
  void read_declarations() {
    const auto comments = sample_.comments();
    for (const Line& comment : comments) {
      std::string_view rest = comment.text;
      const std::string_view first = take_word(rest);
      const std::string_view second = take_word(rest);
      if (&comment == &comments.front() && is_one_of(first, {"sym", "asym", "bip"})) {
        konect_ = true;
        layout_.two_mode = first == "bip";
        if (layout_.two_mode) {
          sample_.warn(comment.number,
                       "a bipartite graph: its sides are named L1, L2, ... and R1, R2, ...");
        }
        if (first == "asym") warn_of_lost_direction(comment.number);
      } else if (konect_ && &comment == &comments[1] && parse_unsigned(second)) {
        layout_.declared_edges = parse_unsigned(first);
      } else if (first == "Nodes:" && take_word(rest) == "Edges:") {
        layout_.declared_edges = parse_unsigned(take_word(rest));
      }
    }
  }

  /// Whether a row has the names that the user gave, or else names that say "ends".
  bool heads_ends(const Row& row) const {
    for (const std::string& key : {source_.source_key, source_.target_key}) {
      const bool is_name = !key.empty() && parse_unsigned(key).value_or(0) == 0;
      if (is_name && row.fields.size() > 1 && Columns{row.fields, {}}.find(key)) return true;
    }
    return names_ends(row.fields);
  }

  bool find_named_header() {
    const auto lines = sample_.lines();
    for (std::size_t index = 0; index < std::min(lines.size(), most_title_rows + 1); ++index) {
      for (const char separator : separators) {
        if (sample_.separator_hint() && sample_.likeliest_separator() != separator) continue;
        const std::vector<Row> header = split_rows(lines.subspan(index, 1), separator);
        if (header.empty() || !heads_ends(header[0])) continue;
        std::vector<Row> below = split_rows(lines.subspan(index + 1), separator);
        if (separator == ' ' && is_sentence(header[0], below)) continue;
        const std::vector<Row> above = split_rows(lines.first(index), separator);
        if (!has_keys() && is_edge_despite_names(header[0], above, below)) return false;
        layout_.separator = separator;
        rows_ = std::move(below);
        for (const Row& title : above) warn_of_title(title);
        take_header(header[0]);
        return true;
      }
    }
    return false;
  }

  /// "Flights from A to B" is a title if the rows below are not as wide.
  static bool is_sentence(const Row& row, Rows below) {
    const std::size_t alike = std::ranges::count_if(
        below, [&](const Row& other) { return other.fields.size() - row.fields.size() <= 1; });
    return 2 * alike < below.size() && !names_ends({row.fields[0], row.fields[1]});
  }

  /// "start end" is an edge if it has a weight, or if it or a row above has a vertex that recurs.
  bool is_edge_despite_names(const Row& row, Rows above, Rows below) {
    if (above.empty() && (row[0] == "source" || row[1] == "source")) return false;
    if (row.fields.size() > 2) return row.fields.size() == 3 && is_number(row[2]);
    const auto is_pair = [](const Row& other) { return other.fields.size() == 2; };
    const auto is_edge = [&](const Row& other) { return is_pair(other) && recurs(other, below); };
    const bool amid_edges = above.size() > 1 && std::ranges::all_of(above, is_pair);
    if (!amid_edges && !is_edge(row) && std::ranges::none_of(above, is_edge)) return false;
    sample_.warn(
        row.number,
        "read as an edge; if it is a header, name its columns with source_key and target_key");
    return true;
  }

  /// As in "# weight source target".
  bool adopt_commented_header() {
    if (sample_.comments().empty() || rows_.empty()) return false;
    const auto comment = sample_.comments().last(1);
    for (const char separator : {layout_.separator, '\t'}) {
      for (const Row& row : split_rows(comment, separator)) {
        // Between blanks, "edges u v" may be a caption.
        const bool says_where =
            heads_ends(row) || (separator != ' ' && names_later_pair(row.fields));
        if (row.fields.size() != rows_[0].fields.size() || !says_where) continue;
        columns_.names = row.fields;
        columns_.line = row.number;
        return true;
      }
    }
    return false;
  }

  void skip_headings() {
    for (std::size_t skipped = 0; rows_.size() > 1 && skipped < most_title_rows; ++skipped) {
      const bool holds_counts = skipped == 0 && is_row_of_counts();
      const bool numbers_columns = is_numbered_header();
      if (!holds_counts && !numbers_columns && !is_heading()) return;
      const Row row = rows_[0];
      rows_.erase(rows_.begin());
      layout_.last_heading_line = row.last_line();
      if (holds_counts) {
        layout_.declared_edges = parse_unsigned(row.fields.back());
        return sample_.warn(row.number, "taken as the counts of vertices and edges");
      }
      if (numbers_columns) return take_header(row);
      const bool ends_in_gaps = row.fields.size() > rows_[0].fields.size() &&
                                layout_.separator != ' ' &&
                                rows_[0].text.ends_with(layout_.separator);
      const bool fits =
          row.fields.size() == rows_[0].fields.size() || ends_in_gaps || has_row_names(row);
      if (fits && (rows_.size() == 1 || !is_heading())) return take_header(row);
      warn_of_title(row);
    }
  }

  /// The first row is a heading if it is too short, has words where later rows have numbers or a
  /// few other words, or pairs two names of a kind that no later row has.
  bool is_heading() const {
    const Row& row = rows_[0];
    const Rows below = Rows(rows_).subspan(1);
    const Rows body = below.subspan(std::min(below.size() / 2, most_title_rows));
    const bool fits = row.fields.size() == body[0].fields.size();
    if (row.fields.size() < 2) {
      const std::vector<Row> words = split_rows(std::array{Line(row)}, ' ');
      const bool is_edge = !words.empty() && words[0].fields.size() >= 2 &&
                           std::ranges::all_of(words[0].fields, is_number);
      return !fits && !is_edge;
    }
    if (row.fields.size() == 3 && names_weight(row[2]) && count_numbers(body, 2) > 0) return true;
    if (is_number(row[0]) || (fits && (is_number(row[1]) || recurs(row, below)))) return false;
    for (std::size_t column = 0; column < row.fields.size(); ++column) {
      if ((column < 2 || may_head_column(row[column])) &&
          count_numbers(body, column) == body.size())
        return true;
    }
    if (fits && heads_words(row, below)) return true;
    const std::string key = column_key(row[0]);
    const auto is_alike = [&](std::string_view name) {
      return key.size() == 1 ? name.size() == 1
                             : column_key(name).starts_with(key.substr(0, key.size() - 1));
    };
    return is_column_pair(row[0], row[1]) && std::ranges::none_of(below, [&](const Row& other) {
             return is_alike(other[0]) || is_alike(other[1]);
           });
  }

  /// pandas heads columns 0, 1, 2. That is no edge after its empty corner, or above words or reals.
  bool is_numbered_header() {
    const Row& row = rows_[0];
    const std::size_t first = row[0].empty() ? 1 : 0;
    for (std::size_t column = first; column < row.fields.size(); ++column) {
      if (parse_unsigned(row[column]) != column - first) return false;
    }
    const Rows below = Rows(rows_).subspan(1);
    if (row.fields.size() < first + 2) return false;
    if (first == 1 || count_numbers(below, 0) + count_numbers(below, 1) == 0) return true;
    if (row.fields.size() == 2 || layout_.separator == ' ' || has_keys()) return false;
    const auto has_real = [](const Row& other) { return other[2].ends_with(".0"); };
    if (std::ranges::any_of(below, has_real)) return true;
    sample_.warn(
        row.number,
        "read as an edge; if it is pandas' header, pass --set source_key=0 --set target_key=1");
    return false;
  }

  /// "n m" or "n n m" above m rows, if it cannot be an edge: it differs in width, or m is no
  /// vertex.
  bool is_row_of_counts() const {
    const Row& row = rows_[0];
    const Rows below = Rows(rows_).subspan(1);
    const auto vertices = parse_unsigned(row[0]);
    const auto edges = parse_unsigned(row.fields.back());
    const bool is_square = row.fields.size() == 3 && row[0] == row[1];
    if (!vertices || !edges || (row.fields.size() != 2 && !is_square) || below.size() < 2 ||
        (sample_.is_whole() ? *edges != below.size() : *edges <= below.size()))
      return false;
    if (row.fields.size() == 2 ? count_numbers(below, 2) == below.size() : below[0][2].empty())
      return true;
    return !has_keys() && edges > vertices && std::ranges::all_of(below, [&](const Row& edge) {
      return std::max(parse_unsigned(edge[0]).value_or(*edges),
                      parse_unsigned(edge[1]).value_or(*edges)) <= *vertices;
    });
  }

  /// R writes a name before each row, and none for that column in the header.
  bool has_row_names(const Row& header) const {
    const auto is_one_longer = [&](const Row& row) {
      return row.fields.size() == header.fields.size() + 1;
    };
    if (rows_.empty() || !std::ranges::all_of(rows_, is_one_longer) || !is_unique(rows_, 0))
      return false;
    if (header.text.starts_with('"') && rows_[0].text.starts_with('"')) return true;
    const bool loops = std::ranges::any_of(rows_, [](const Row& row) { return row[0] == row[1]; });
    return count_numbers(rows_, 0) == rows_.size() && overlap(rows_, 1, 2) > 0 &&
           (loops || overlap(rows_, 1, 2) > overlap(rows_, 0, 1));
  }

  void take_header(const Row& row) {
    columns_.names = row.fields;
    if (has_row_names(row)) columns_.names.insert(columns_.names.begin(), "");
    columns_.line = row.number;
    layout_.has_header = true;
    layout_.last_heading_line = row.last_line();
    layout_.header_text = row.text;
  }

  void warn_of_title(const Row& row) {
    sample_.warn(row.number, fmt::format("skipped {} as a title", excerpt(trim(row.text))));
  }

  void warn_of_lost_direction(std::uint64_t line) {
    if (source_.direction == Direction::as_given)
      sample_.warn(line, "read as undirected, like any edge list; --directed keeps the arcs");
  }

  bool names_weight(std::string_view name) const {
    return is_weight_name(name) ||
           (!source_.weight_key.empty() && column_key(name) == column_key(source_.weight_key));
  }

  template <class Predicate>
  std::vector<std::string> other_columns(Predicate holds) const {
    std::vector<std::string> names;
    for (std::size_t column = 0; column < columns_.names.size(); ++column) {
      if (!layout_.ends.holds(column) && holds(column)) names.push_back(columns_.names[column]);
    }
    return names;
  }

  void choose_named_weight() {
    const auto& names = columns_.names;
    const auto says_directed = [&](std::size_t column) {  // Gephi exports such a column.
      return !rows_.empty() && lower_case(rows_[0][column]) == "directed";
    };
    if (!other_columns(says_directed).empty()) warn_of_lost_direction(rows_[0].number);
    if (source_.unweighted) return;
    const std::string& given = source_.weight_key;
    if (!given.empty()) {
      layout_.weight_column = columns_.find(given);
      if (layout_.weight_column && !layout_.ends.holds(*layout_.weight_column)) return;
      sample_.fail(
          columns_.line,
          fmt::format("there is no column {} for weight_key; besides the ends there are: {}",
                      excerpt(given), excerpts(other_columns([](auto) { return true; }))));
    }
    auto matches = other_columns([&](std::size_t at) { return names[at] == "weight"; });
    if (matches.empty())
      matches = other_columns([&](std::size_t at) { return column_key(names[at]) == "weight"; });
    if (matches.empty()) {
      matches = other_columns([&](std::size_t at) {  // Under pandas' 0, 1, 2, as under no header.
        if (at == layout_.cost_column) return false;
        return is_weight_name(names[at]) || (names[at] == "2" && count_numbers(rows_, at) > 0 &&
                                             names[layout_.ends.target] == "1");
      });
    }
    if (matches.size() > 1) {
      sample_.fail(columns_.line, fmt::format("any of {} may be the weight; choose with --set "
                                              "weight_key=NAME, or pass --unweighted",
                                              excerpts(matches)));
    }
    if (!matches.empty()) layout_.weight_column = columns_.find(matches[0]);
    const auto numeric = other_columns([&](std::size_t at) {
      return at != layout_.cost_column && !is_one_of(column_key(names[at]), {"", "id"}) &&
             count_numbers(rows_, at) > 0;
    });
    if (!matches.empty() || numeric.empty()) return;
    sample_.warn(columns_.line, fmt::format("read as unweighted; --set weight_key=NAME takes "
                                            "weights from a column ({})",
                                            excerpts(numeric)));
  }

  void choose_unnamed_weight() {
    const Row& first = rows_[0];
    const std::size_t next = std::max(layout_.ends.source, layout_.ends.target) + 1;
    layout_.has_dictionaries = columns_.width == 3 && first[2].starts_with('{');
    if (layout_.has_dictionaries) return;
    if (!source_.weight_key.empty() && !source_.unweighted) {
      layout_.weight_column =
          columns_.find(source_.weight_key == "weight" ? "3" : source_.weight_key);
      if (layout_.weight_column && !layout_.ends.holds(*layout_.weight_column)) return;
      sample_.fail(first.number, fmt::format("there is no header, so weight_key must be the number "
                                             "of a column besides the ends; this row has {}",
                                             columns_.width));
    }
    if (next >= columns_.width || next == layout_.cost_column) return;
    if (count_numbers(rows_, next) == 0) return doubt_third_field();
    if (source_.unweighted) return;
    layout_.weight_column = next;
    if (std::ranges::all_of(rows_, [&](const Row& row) { return is_unix_time(row[next]); })) {
      sample_.warn(first.number,
                   fmt::format("column {} is read as the weight, though it looks like "
                               "a Unix time; --unweighted ignores it",
                               next + 1));
    } else if (columns_.width > next + 1 && !konect_) {
      sample_.warn(first.number,
                   fmt::format("{} columns and no header: column {} is read as the weight; --set "
                               "weight_key=NUMBER picks another, --unweighted none",
                               columns_.width, next + 1));
    }
  }

  /// A word after the ends is a label, or else the rest of a name. Only ends share their values.
  void doubt_third_field() {
    if (has_keys()) return;
    const Row& first = rows_[0];
    const bool are_ends = layout_.separator != ' ' || overlap(rows_, 0, 1) > 0;
    const std::string doubt = fmt::format(
        "the third field, {}, is not a weight; put names with blanks in quotes", excerpt(first[2]));
    if (are_ends && source_.unweighted) return sample_.warn(first.number, doubt);
    sample_.fail(first.number,
                 fmt::format("{}, or pass {} if the edge is {} to {}", doubt,
                             are_ends ? "--unweighted" : "--set source_key=1 --set target_key=2",
                             excerpt(first[0]), excerpt(first[1])));
  }

  /// pandas turns a column of integers into reals if it ever had a gap.
  void notice_float_ids() {
    const auto are_mixed = [&](std::size_t reals, std::size_t integers) {
      return !rows_.empty() && std::ranges::all_of(rows_, [&](const Row& row) {
        return is_float_id(row[reals]) && parse_unsigned(row[integers]) &&
               row.text.find(".0\"") == row.text.npos;
      });
    };
    const auto [source, target] = layout_.ends;
    layout_.has_float_ids = are_mixed(source, target) || are_mixed(target, source);
    if (layout_.has_float_ids)
      sample_.warn(rows_[0].number, "one end is written like 2.0, and is read as the vertex 2");
  }

  TableSample& sample_;
  const GraphSource& source_;
  TableLayout layout_;
  std::vector<Row> rows_;  // Below the headings, once those are found.
  Columns columns_;
  bool konect_ = false;
};

}  // namespace

TableLayout detect_table_layout(TableSample& sample, const GraphSource& source) {
  return LayoutDetector(sample, source).detect();
}

}  // namespace lockstep::detail
