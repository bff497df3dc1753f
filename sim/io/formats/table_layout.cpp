#include "lockstep/sim/io/formats/table_layout.hpp"

#include <fmt/core.h>

#include <array>
#include <span>

#include "lockstep/sim/io/csv.hpp"
#include "lockstep/sim/io/formats/weight_attribute.hpp"
#include "lockstep/sim/io/tokens.hpp"

namespace lockstep::detail {
namespace {

constexpr std::size_t sampled_rows = 200;
constexpr std::size_t most_title_rows = 10;
constexpr std::string_view separators = "\t;,| ";

struct Line {
  std::uint64_t number = 0;
  std::string_view text;

  std::uint64_t last_line() const { return number + std::count(text.begin(), text.end(), '\n'); }
};

struct Row : Line {
  std::vector<std::string> fields;
};

struct EndColumns {
  std::size_t source = 0;
  std::size_t target = 1;
};

/// A column's name in lower case, without punctuation or a unit in brackets.
std::string column_key(std::string_view name) {
  std::string key = lower_case(name.substr(0, name.find_first_of("([", 1)));
  std::erase_if(key, [](char c) { return contains(" \t_-.:#%'", c); });
  return key;
}

/// Which end of an edge a column holds by its name: 0, 1 or neither.
std::optional<int> end_named(std::string_view name) {
  const std::string key = column_key(name);
  static constexpr std::string_view stems[2][9] = {
      {"source", "src", "from", "start", "origin", "tail", "sender", "parent", "orig"},
      {"target", "dst", "to", "end", "destination", "head", "receiver", "dest", "tgt"}};
  for (const int end : {0, 1}) {
    for (const std::string_view stem : stems[end]) {
      const auto is_affix = [](std::string_view affix) {
        return is_one_of(affix, {"", "id", "node", "nodeid", "vertex", "vertexid", "name"});
      };
      if (key.starts_with(stem) && is_affix(key.substr(stem.size()))) return end;
      if (key.ends_with(stem) && is_affix(key.substr(0, key.size() - stem.size()))) return end;
    }
  }
  return std::nullopt;
}

std::optional<EndColumns> named_end_columns(const std::vector<std::string>& names) {
  // "source" outranks "start", which may as well be a time.
  std::optional<std::size_t> found[2];
  for (std::size_t column = 0; column < names.size(); ++column) {
    const auto end = end_named(names[column]);
    if (end && (!found[*end] || is_one_of(column_key(names[column]), {"source", "target"}))) {
      found[*end] = column;
    }
  }
  if (!found[0] || !found[1]) return std::nullopt;
  return EndColumns{*found[0], *found[1]};
}

/// Pairs such as "u v" and "user1 user2" head the ends in many files, but could be vertices too.
std::optional<EndColumns> paired_end_columns(const std::vector<std::string>& names) {
  constexpr std::size_t most_columns = 100;
  for (std::size_t source = 0; source + 1 < std::min(names.size(), most_columns); ++source) {
    if (is_column_pair(names[source], names[source + 1])) return EndColumns{source, source + 1};
  }
  return std::nullopt;
}

bool is_number(std::string_view field) { return parse_real_or_comma(field).has_value(); }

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

std::size_t count_numbers(std::span<const Row> rows, std::size_t column) {
  return std::count_if(rows.begin(), rows.end(), [&](const Row& row) {
    return column < row.fields.size() && is_number(row.fields[column]);
  });
}

bool is_all_numbers(const Row& row) {
  return row.fields.size() >= 2 && std::all_of(row.fields.begin(), row.fields.end(), is_number);
}

/// As the comma is in "1 2 0,5" and in "a b {'x': 1, 'y': 2}".
bool only_in_third_field(char separator, const std::vector<Row>& by_blanks) {
  return std::all_of(by_blanks.begin(), by_blanks.end(), [&](const Row& row) {
    const auto& fields = row.fields;
    return fields.size() >= 3 && !contains(fields[0] + fields[1], separator) &&
           (is_number(fields[2]) || fields[2].starts_with('{'));
  });
}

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

class LayoutDetector {
 public:
  explicit LayoutDetector(GraphInput& input) : input_(input) {}

  TableLayout detect() {
    sample_lines();
    read_declarations();
    if (!find_named_header()) {
      layout_.separator = guess_separator();
      rows_ = split_rows(lines_, layout_.separator);
      if (is_labelled_matrix()) refuse_matrix(rows_.front().number);
      adopt_commented_header();
      if (names_.empty()) skip_titles_and_unnamed_header();
    }
    if (layout_.separator == ';') input_.expect_decimal_comma();
    if (names_.empty()) {
      choose_unnamed_weight();
    } else {
      choose_named_weight();
    }
    return layout_;
  }

 private:
  void sample_lines() {
    std::string_view text = input_.sample();
    if (!input_.sample_is_all() && contains(text, '\n')) text = text.substr(0, text.rfind('\n'));
    for (std::uint64_t number = 1; !text.empty() && lines_.size() < sampled_rows; ++number) {
      std::string_view ahead = text;
      const std::string_view line = take_line(ahead);
      if (lines_.empty() && line.size() == 5 && lower_case(line).starts_with("sep=")) {
        declared_separator_ = line[4];  // Excel's own hint.
        layout_.last_heading_line = number;
      } else if (is_comment_line(line)) {
        if (lines_.empty()) comments_.push_back({number, trim(line).substr(1)});
      } else if (!trim(line).empty()) {
        const std::string_view record = take_record(text);
        lines_.push_back({number, record});
        number = lines_.back().last_line();
        continue;
      }
      text = ahead;
    }
    if (lines_.empty() && !input_.sample_is_all()) {
      input_.fail_at(0, "the first 256 KiB, from which the columns are told, hold no edge");
    }
    if (!lines_.empty()) refuse_json(lines_.front());
  }

  void refuse_json(const Line& first) const {
    const std::string_view text = trim(first.text);
    if (is_one_of(text, {"{", "["}) ||
        is_one_of(text.substr(0, 2), {"{\"", "[{", "[[", "[(", "{{"})) {
      input_.fail_at(first.number,
                     "this looks like JSON, which is not read; export the graph as GraphML or CSV");
    }
  }

  /// What KONECT and SNAP say in their comments.
  void read_declarations() {
    for (const Line& comment : comments_) {
      std::string_view rest = comment.text;
      const std::string_view first = take_word(rest);
      const std::string_view second = take_word(rest);
      if (&comment == &comments_.front() && is_one_of(first, {"sym", "asym", "bip"})) {
        konect_ = true;
        layout_.two_mode = first == "bip";
        if (layout_.two_mode) {
          input_.warn_at(comment.number,
                         "a bipartite graph: its sides are named L1, L2, ... and R1, R2, ...");
        } else if (first == "asym" && input_.source().direction == Direction::as_given) {
          warn_of_lost_direction(comment.number);
        }
      } else if (konect_ && &comment == &comments_[1] && parse_unsigned(second)) {
        layout_.declared_edges = parse_unsigned(first);
      } else if (first == "Nodes:" && take_word(rest) == "Edges:") {
        layout_.declared_edges = parse_unsigned(take_word(rest));
      }
    }
  }

  bool find_named_header() {
    const auto top = std::span(lines_).first(std::min(lines_.size(), most_title_rows + 1));
    for (std::size_t index = 0; index < top.size(); ++index) {
      for (const char separator : separators) {
        if (declared_separator_.value_or(separator) != separator) continue;
        const std::vector<Row> header = split_rows(top.subspan(index, 1), separator);
        const auto ends = header.empty() ? std::nullopt : named_end_columns(header[0].fields);
        if (!ends) continue;
        const auto below = std::span(lines_).subspan(index + 1);
        // "Flights from A to B" is a title if the rows are not separated by blanks.
        if (separator == ' ' && !below.empty() && !separated_by_blanks(below, header[0])) continue;
        if (is_edge_despite_names(header[0], *ends, split_rows(top.first(index), separator),
                                  split_rows(below, separator))) {
          return false;
        }
        layout_.separator = separator;
        rows_ = split_rows(below, separator);
        for (const Row& title : split_rows(top.first(index), separator)) warn_of_title(title);
        take_header(header[0], *ends);
        return true;
      }
    }
    return false;
  }

  /// "start end" is an edge if it has a weight, or if it or a row above shares a vertex with
  /// others.
  bool is_edge_despite_names(const Row& header, EndColumns ends, const std::vector<Row>& above,
                             const std::vector<Row>& below) {
    const auto& names = header.fields;
    if (names.size() == 3 && is_number(names[2])) return true;
    if (names.size() > 2 || (above.empty() && names[ends.source] == "source")) return false;
    const auto recurs = [&](const Row& row) {
      return row.fields.size() == 2 &&
             std::any_of(below.begin(), below.end(), [&](const Row& other) {
               return other.text != row.text &&
                      std::find_first_of(other.fields.begin(), other.fields.end(),
                                         row.fields.begin(),
                                         row.fields.end()) != other.fields.end();
             });
    };
    const bool amid_edges =
        above.size() > 1 && std::all_of(above.begin(), above.end(),
                                        [](const Row& row) { return row.fields.size() == 2; });
    if (!amid_edges && !recurs(header) && std::none_of(above.begin(), above.end(), recurs))
      return false;
    input_.warn_at(header.number,
                   "read as an edge; if it is a header, make it the first row and call the columns "
                   "'source' and 'target'");
    return true;
  }

  static bool separated_by_blanks(std::span<const Line> lines, const Row& header) {
    const std::vector<Row> rows = split_rows(lines, ' ');
    const std::size_t alike = std::count_if(rows.begin(), rows.end(), [&](const Row& row) {
      return row.fields.size() == header.fields.size() ||
             row.fields.size() == header.fields.size() + 1;
    });
    return 2 * alike >= rows.size() || (end_named(header.fields[0]) && end_named(header.fields[1]));
  }

  char guess_separator() const {
    if (declared_separator_) return *declared_separator_;
    // The later half is clear of titles.
    const auto body = std::span(lines_).subspan(lines_.size() / 2);
    const std::vector<Row> by_blanks = split_rows(body, ' ');
    for (const char separator : separators) {
      const std::vector<Row> rows = split_rows(body, separator);
      const std::size_t split = std::count_if(
          rows.begin(), rows.end(), [](const Row& row) { return row.fields.size() >= 2; });
      if (split == 0 || 2 * split < rows.size()) continue;
      // Lists of numbers mix tabs and spaces freely.
      const bool blanks_fit = separator == '\t'
                                  ? std::all_of(by_blanks.begin(), by_blanks.end(), is_all_numbers)
                                  : only_in_third_field(separator, by_blanks);
      return blanks_fit ? ' ' : separator;
    }
    return ' ';
  }

  void skip_titles_and_unnamed_header() {
    std::size_t headings = 0;
    while (headings + 1 < rows_.size() && headings < most_title_rows && is_heading(headings))
      ++headings;
    if (headings == 0) return skip_row_of_counts();
    const auto body = rows_.begin() + static_cast<std::ptrdiff_t>(headings);
    const std::vector<Row> heading_rows(rows_.begin(), body);
    rows_.erase(rows_.begin(), body);
    for (const Row& row : heading_rows) {
      layout_.last_heading_line = row.last_line();
      if (&row != &heading_rows.back() || row.fields.size() != rows_.front().fields.size()) {
        warn_of_title(row);
      } else {
        take_unnamed_header(row);
      }
    }
  }

  /// A leading row is a heading if it is too short, has words where later rows have numbers, or
  /// pairs two names of a kind that no later row has.
  bool is_heading(std::size_t index) const {
    const std::vector<std::string>& fields = rows_[index].fields;
    const auto below = std::span(rows_).subspan(index + 1);
    const auto body = below.subspan(std::min(below.size() / 2, most_title_rows));
    const std::size_t width = body.front().fields.size();
    if (fields.size() < 2) {
      const std::vector<Row> words = split_rows(std::array{Line(rows_[index])}, ' ');
      return width >= 2 && std::none_of(words.begin(), words.end(), is_all_numbers);
    }
    if (fields.size() == 3 && names_weight(fields[2]) && count_numbers(body, 2) > 0) return true;
    if (is_number(fields[0]) || (is_number(fields[1]) && fields.size() == width)) return false;
    const auto any_vertex_below = [&](const auto& holds) {
      return std::any_of(below.begin(), below.end(), [&](const Row& row) {
        return holds(row.fields[0]) || (row.fields.size() > 1 && holds(row.fields[1]));
      });
    };
    const auto is_numeric = [&](std::size_t column) {
      return count_numbers(body, column) == body.size();
    };
    if (fields.size() == width && any_vertex_below([&](const std::string& name) {
          return name == fields[0] || name == fields[1];
        })) {
      return false;
    }
    if (is_numeric(0) || is_numeric(1)) return true;
    for (std::size_t column = 2; column < fields.size(); ++column) {
      const std::string& field = fields[column];
      const bool is_word = !is_missing_value(field) && !is_number(field) &&
                           std::none_of(field.begin(), field.end(), is_digit);
      if (is_word && is_numeric(column)) return true;
    }
    if (!is_column_pair(fields[0], fields[1])) return false;
    const std::string key = column_key(fields[0]);
    return !any_vertex_below([&](const std::string& name) {
      return key.size() == 1 ? name.size() == 1
                             : column_key(name).starts_with(key.substr(0, key.size() - 1));
    });
  }

  void take_unnamed_header(const Row& row) {
    const auto& names = row.fields;

    std::vector<std::size_t> ends;
    for (std::size_t column = 0; column < names.size(); ++column) {
      if (!names[column].empty() && !names_weight(names[column]) &&
          !is_one_of(column_key(names[column]), {"id", "edgeid", "index"})) {
        ends.push_back(column);
      }
    }
    if (const auto pair = paired_end_columns(names)) ends = {pair->source, pair->target};
    if (ends.size() < 2) {
      input_.fail_at(row.number,
                     "cannot tell the columns of an edge's ends; head them 'source' and 'target'");
    }
    input_.warn_at(row.number, fmt::format("taken as a header, with edges from {} to {}; to choose "
                                           "other columns, head them 'source' and 'target'",
                                           excerpt(names[ends[0]]), excerpt(names[ends[1]])));
    take_header(row, {ends[0], ends[1]});
  }

  /// As in "5 7" above seven weighted edges.
  void skip_row_of_counts() {
    if (rows_.empty()) return;
    const Row& first = rows_.front();
    const auto rest = std::span<const Row>(rows_).subspan(1);
    if (first.fields.size() < 2) return;
    const auto edges = parse_unsigned(first.fields[1]);
    const bool sampled_all = input_.sample_is_all() && lines_.size() < sampled_rows;
    if (first.fields.size() == 2 && parse_unsigned(first.fields[0]) && edges && rest.size() > 1 &&
        count_numbers(rest, 2) == rest.size() &&
        (sampled_all ? *edges == rest.size() : *edges >= rest.size())) {
      input_.warn_at(first.number, "taken as the counts of vertices and edges");
      layout_.declared_edges = edges;
      layout_.last_heading_line = first.number;
      rows_.erase(rows_.begin());
    }
  }

  /// As in "# weight source target".
  void adopt_commented_header() {
    if (comments_.empty() || rows_.empty()) return;
    for (const Row& row : split_rows(std::span(comments_).last(1), layout_.separator)) {
      const auto ends = named_end_columns(row.fields);
      if (!ends || row.fields.size() != rows_.front().fields.size()) continue;
      names_ = row.fields;
      header_line_ = row.number;
      layout_.source_column = ends->source;
      layout_.target_column = ends->target;
    }
  }

  void take_header(const Row& row, EndColumns ends) {
    names_ = row.fields;
    // R leaves the column of row numbers out of its header.
    bool row_numbers = !rows_.empty() && row.text.starts_with('"');
    for (std::size_t index = 0; row_numbers && index < rows_.size(); ++index) {
      row_numbers = rows_[index].fields.size() == names_.size() + 1 &&
                    rows_[index].text.starts_with('"') &&
                    parse_unsigned(rows_[index].fields[0]) == index + 1;
    }
    if (row_numbers) names_.insert(names_.begin(), "");
    layout_.source_column = ends.source + (row_numbers ? 1 : 0);
    layout_.target_column = ends.target + (row_numbers ? 1 : 0);
    layout_.has_header = true;
    header_line_ = row.number;
    layout_.last_heading_line = row.last_line();
    layout_.header_text = row.text;
  }

  void warn_of_title(const Row& row) {
    input_.warn_at(row.number, fmt::format("skipped {} as a title", excerpt(trim(row.text))));
  }

  [[noreturn]] void refuse_matrix(std::uint64_t line) const {
    input_.fail_at(line,
                   "this looks like an adjacency matrix or adjacency lists, not one edge to "
                   "a row; save matrices as Matrix Market, and for METIS pass --format metis");
  }

  bool names_weight(std::string_view name) const {
    const std::string key = column_key(name);
    const std::string& given = input_.source().weight_key;
    return key == "weight" || is_weight_synonym(key) ||
           (!given.empty() && key == column_key(given));
  }

  template <class Predicate>
  std::vector<std::size_t> other_columns(Predicate holds) const {
    std::vector<std::size_t> columns;
    for (std::size_t column = 0; column < layout_.columns; ++column) {
      if (column != layout_.source_column && column != layout_.target_column && holds(column)) {
        columns.push_back(column);
      }
    }
    return columns;
  }

  std::string listed(const std::vector<std::size_t>& columns) const {
    std::string list;
    for (const std::size_t column : columns)
      list += (list.empty() ? "" : ", ") + excerpt(names_[column]);
    return list.empty() ? "none" : list;
  }

  /// Gephi exports one.
  void warn_of_direction_column() {
    if (rows_.empty() || input_.source().direction != Direction::as_given) return;
    const auto& fields = rows_.front().fields;
    const auto says_directed = [&](std::size_t column) {
      return column < fields.size() && lower_case(fields[column]) == "directed";
    };
    if (!other_columns(says_directed).empty()) warn_of_lost_direction(rows_.front().number);
  }

  void warn_of_lost_direction(std::uint64_t line) {
    input_.warn_at(line, "read as undirected, like any edge list; --directed keeps the arcs");
  }

  void choose_named_weight() {
    layout_.columns = names_.size();
    warn_of_direction_column();
    if (input_.source().unweighted) return;
    const std::string& given = input_.source().weight_key;
    auto matches = other_columns(
        [&](std::size_t column) { return !given.empty() && names_[column] == given; });
    if (matches.empty()) {
      matches = other_columns([&](std::size_t column) {
        return column_key(names_[column]) == (given.empty() ? "weight" : column_key(given)) ||
               parse_unsigned(given) == column + 1;
      });
    }
    if (matches.empty() && !given.empty()) {
      input_.fail_at(
          header_line_,
          fmt::format("there is no column {} for weight_key; besides the ends there are: {}",
                      excerpt(given), listed(other_columns([](std::size_t) { return true; }))));
    }
    if (matches.empty())
      matches = other_columns([&](std::size_t column) { return names_weight(names_[column]); });
    if (matches.size() > 1) {
      input_.fail_at(header_line_, fmt::format("any of {} may be the weight; choose with --set "
                                               "weight_key=NAME, or pass --unweighted",
                                               listed(matches)));
    }
    if (!matches.empty()) {
      layout_.weight_column = matches.front();
      return input_.declare_weighted();
    }
    const auto numeric = other_columns([&](std::size_t column) {
      return !is_one_of(column_key(names_[column]), {"", "id"}) && count_numbers(rows_, column) > 0;
    });
    if (!numeric.empty()) {
      input_.warn_at(
          header_line_,
          fmt::format("read as unweighted; --set weight_key=NAME takes weights from a column ({})",
                      listed(numeric)));
    }
  }

  void choose_unnamed_weight() {
    if (rows_.empty()) return;
    const Row& first = rows_.front();
    const std::size_t columns = layout_.columns = std::max<std::size_t>(2, first.fields.size());
    layout_.has_dictionaries = columns == 3 && first.fields[2].starts_with('{');
    const GraphSource& source = input_.source();
    if (layout_.has_dictionaries) return;
    if (columns > 2 && is_arrow(first.fields[1])) {
      input_.fail_at(first.number,
                     fmt::format("write an edge as two names, without {} between them",
                                 excerpt(first.fields[1])));
    }
    constexpr std::size_t most_plausible_columns = 12;
    if (source.weight_key.empty() && !konect_ && count_numbers(rows_, columns - 1) > 0 &&
        (columns > most_plausible_columns || is_square_with_zero_diagonal())) {
      if (columns > 3) refuse_matrix(first.number);
      input_.warn_at(first.number,
                     "read as three weighted edges, though it could be an adjacency matrix");
    }
    if (source.unweighted) return;
    if (!source.weight_key.empty()) {
      const std::uint64_t column =
          source.weight_key == "weight" ? 3 : parse_unsigned(source.weight_key).value_or(0);
      if (column < 3 || column > columns) {
        input_.fail_at(first.number,
                       fmt::format("there is no header, so weight_key must be the "
                                   "number of a column after the second; this row has {}",
                                   columns));
      }
      layout_.weight_column = column - 1;
    } else if (columns > 2 && count_numbers(rows_, 2) == 0) {
      input_.fail_at(first.number,
                     fmt::format("the third field, {}, is not a weight; put names with blanks in "
                                 "quotes, or pass --unweighted to read only the first two fields",
                                 excerpt(first.fields[2])));
    } else if (columns > 2) {
      layout_.weight_column = 2;
      if (columns > 3 && !konect_) {
        input_.warn_at(first.number,
                       fmt::format("{} columns and no header: the third is read as the weight; "
                                   "--set weight_key=NUMBER picks another, --unweighted none",
                                   columns));
      }
    }
  }

  /// The labels across the top are also those down the side.
  bool is_labelled_matrix() const {
    if (rows_.size() < 4 || rows_[0].fields.size() < 4) return false;
    for (std::size_t index = 1; index < 4; ++index) {
      const std::string& label = rows_[0].fields[index];
      if (label != rows_[index].fields[0] || (is_number(label) && !rows_[0].fields[0].empty()))
        return false;
    }
    return true;
  }

  bool is_square_with_zero_diagonal() const {
    if (rows_.size() < 3) return false;
    for (std::size_t index = 0; index < rows_.size(); ++index) {
      const auto& fields = rows_[index].fields;
      if (fields.size() != rows_.size() || parse_real(fields[index]) != 0.0) return false;
    }
    return true;
  }

  GraphInput& input_;
  TableLayout layout_;
  std::vector<Line> comments_;  // Those above the first row, without their mark.
  std::vector<Line> lines_;
  std::vector<Row> rows_;  // Below the headings, once those are found.
  std::vector<std::string> names_;
  std::uint64_t header_line_ = 0;
  std::optional<char> declared_separator_;
  bool konect_ = false;
};

}  // namespace

bool is_comment_line(std::string_view line) {
  const std::string_view word = take_word(line);
  return word.starts_with('#') || word.starts_with('%') || word.starts_with("//");
}

bool is_column_name(std::string_view name) { return end_named(name).has_value(); }

bool is_arrow(std::string_view name) {
  return is_one_of(name, {"-", "--", "->", "-->", "<->", "=>", ":"});
}

bool is_column_pair(std::string_view first_name, std::string_view second_name) {
  const std::string first = column_key(first_name);
  const std::string second = column_key(second_name);
  if (is_one_of(first + " " + second, {"u v", "i j", "row col", "row column"})) return true;
  if (first.size() < 2 || first.size() != second.size() || is_digit(first[first.size() - 2]))
    return false;
  const std::size_t last = first.size() - 1;
  return first.compare(0, last, second, 0, last) == 0 &&
         ((first[last] == '1' && second[last] == '2') ||
          (last > 2 && first[last] == 'a' && second[last] == 'b'));
}

TableLayout detect_table_layout(GraphInput& input) { return LayoutDetector(input).detect(); }

}  // namespace lockstep::detail
