// An adjacency matrix in plain text, with or without names across its top and down its side.
#include "lockstep/graph/io/tables/adjacency_matrix.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "lockstep/graph/io/roles.hpp"
#include "lockstep/graph/io/tokens.hpp"

namespace lockstep::detail {
namespace {

bool marks_no_edge(std::string_view cell) {
  return is_missing_value(cell) || is_one_of(lower_case(cell), {"false", "inf", "infinity", "∞"});
}

bool is_entry(std::string_view cell) {
  return marks_no_edge(cell) || equal_but_for_case(cell, "true") || is_number(cell);
}

/// Where a table has its names, if it is a matrix.
struct MatrixFrame {
  explicit MatrixFrame(const Table& table, Header header = Header::unstated)
      // Runs of blanks would hide empty cells.
      : separator(table.separator == ' ' && !table.lines.empty() &&
                          table.lines[0].text.starts_with('\t')
                      ? '\t'
                      : table.separator),
        rows(split_rows(table.lines, separator)),
        heading_end(table.hint_line) {
    // A row of one cell is a title or the order, unless a triangle grows from it.
    while (rows.size() > 2 && rows[0].fields.size() == 1 &&
           (rows[1].fields.size() != 2 || rows[2].fields.size() != 3)) {
      stated_order = parse_unsigned(rows[0][0]);
      skip_row();
    }
    if (rows.size() < 2) return;
    const Row top = rows[0];
    const Row& last = rows.back();
    for (std::size_t column = 0; column < last.fields.size(); ++column) {
      if (!is_entry(last[column])) first_entry = column + 1;
    }
    const bool lacks_corner = rows[1].fields.size() == top.fields.size() + 1 &&
                              last.fields.size() == rows[1].fields.size() && rows.size() > 2;
    const bool has_corner =
        (top[0].empty() && !top[1].empty() && !rows[1][0].empty() &&
         (top[1] == rows[1][0] || !is_entry(top[1]) || !is_entry(rows[1][0]))) ||
        (!is_entry(top[0]) && top[1] == rows[1][0]);
    if (first_entry == 0 && (lacks_corner || has_corner)) first_entry = 1;
    const bool is_counted =
        parse_unsigned(top[0]) <= 1U &&
        parse_unsigned(top.fields.back()) ==
            parse_unsigned(top[0]).value_or(2) + top.fields.size() - 1 &&
        (rows.size() == top.fields.size() + 1 || (!table.is_whole && top.fields.size() > 3));
    const bool has_names = lacks_corner || has_corner || is_counted || !is_entry(top[first_entry]);
    if (header == Header::absent || (header == Header::unstated && !has_names)) return;
    const bool starts_at_once = lacks_corner || (first_entry == 1 && top[0] == rows[1][0]);
    names.assign(
        top.fields.begin() + static_cast<std::ptrdiff_t>(
                                 starts_at_once ? 0 : std::min(first_entry, top.fields.size())),
        top.fields.end());
    skip_row();
  }

  void skip_row() {
    heading_end = rows[0].last_line();
    rows.erase(rows.begin());
  }

  bool has_only_entries() const {
    return std::ranges::all_of(rows, [&](const Row& row) {
      return std::ranges::all_of(
          std::span(row.fields).subspan(std::min(first_entry, row.fields.size())), is_entry);
    });
  }

  char separator;
  std::vector<Row> rows;  // Those of the sample that have entries.
  std::uint64_t heading_end;
  std::optional<std::uint64_t> stated_order;
  std::size_t first_entry = 0;  // The column after that of the rows' names.
  std::vector<std::string> names;
};

class AdjacencyMatrixParser {
 public:
  explicit AdjacencyMatrixParser(GraphInput& input)
      : input_(input),
        table_(input, {.header = Header::absent}),
        frame_(table_, input.source().header) {}

  void parse() {
    table_.separator = frame_.separator;
    table_.heading_end = frame_.heading_end;
    table_.width = std::string::npos;
    if (frame_.separator == ';') input_.numbers().expect_comma();
    for (const Row& row : frame_.rows) {
      for (std::size_t column = frame_.first_entry; column < row.fields.size(); ++column)
        input_.numbers().learn_from(row[column]);
    }
    for (RowSplitter row(input_, table_); row.next(); ++order_) read_row(row);
    if (order_ == 0) return input_.refuse_if_empty();
    const std::size_t columns = std::max(widest_, frame_.names.size());
    if (columns > order_ || (widest_ == 0 && order_ > 1) ||
        (!frame_.names.empty() && frame_.names.size() != order_) ||
        (narrowest_ < order_ && !is_triangle_)) {
      input_.fail(fmt::format(
          "an adjacency matrix is square, but this has {} rows, and a row of {} entries", order_,
          columns != order_ ? columns : narrowest_));
    }
    if (frame_.stated_order) input_.check_count(*frame_.stated_order, order_, "rows");
    name_vertices();
    std::erase_if(entries_, [](const WeightedEdge& entry) { return entry.source == entry.target; });
    if (!std::ranges::is_sorted(entries_)) std::ranges::sort(entries_);
    settle_zeros();
    add_edges();
  }

 private:
  void read_row(const RowSplitter& row) {
    if (frame_.first_entry > 0) labels_.emplace_back(row[frame_.first_entry - 1]);
    const std::size_t width = row.size() - std::min(frame_.first_entry, row.size());
    widest_ = std::max(widest_, width);
    if (frame_.separator == ' ' || !row.text().ends_with(frame_.separator))
      narrowest_ = std::min(narrowest_, width);
    is_triangle_ = is_triangle_ && width <= order_ + std::size_t{1};
    for (VertexId column = 0; column < width; ++column) {
      const std::string_view cell = row[frame_.first_entry + column];
      if (marks_no_edge(cell)) continue;
      const auto value = equal_but_for_case(cell, "true") ? 1 : input_.numbers().read(cell);
      if (!value || !std::isfinite(*value))
        input_.fail(fmt::format("expected a matrix entry, found {}", excerpt(cell)));
      entries_.push_back({order_, column, *value});
    }
  }

  /// The names down the side go first: R mangles those across the top. It numbers rows, though.
  void name_vertices() {
    const std::vector<std::string>& names = frame_.names;
    if (names.empty() && labels_.empty()) {
      input_.declare_vertices(order_, 1);
      return;
    }
    const bool is_reordered = std::ranges::is_permutation(labels_, names);
    const bool are_numbered = std::ranges::all_of(labels_, is_number);
    const bool goes_by_top = labels_.empty() || (are_numbered && !names.empty() && !is_reordered &&
                                                 !names[0].ends_with(labels_[0]));
    for (const std::string& name : goes_by_top ? names : labels_) {
      const VertexId expected = input_.named_vertex_count();
      if (input_.named_vertex(name) != expected)
        input_.fail_at(0, fmt::format("two rows or columns have the name {}", excerpt(name)));
    }
    if (is_reordered) {
      for (WeightedEdge& entry : entries_) entry.target = input_.named_vertex(names[entry.target]);
      return;
    }
    for (std::size_t at = 0; at < names.size() && !are_numbered; ++at) {
      if (column_key(names[at]).ends_with(column_key(labels_[at]))) continue;
      input_.fail_at(
          0, fmt::format(
                 "the row {} stands where the column {} does; give rows and columns the same names",
                 excerpt(labels_[at]), excerpt(names[at])));
    }
  }

  std::optional<double> entry(VertexId row, VertexId column) const {
    const auto found =
        std::ranges::lower_bound(entries_, Edge{row, column}, {}, [](const WeightedEdge& one) {
          return Edge{one.source, one.target};
        });
    return found != entries_.end() && found->source == row && found->target == column
               ? std::optional(found->weight)
               : std::nullopt;
  }

  /// Whether two vertices are about as far from every other, as two at one place are.
  bool are_twins(const WeightedEdge& pair) const {
    for (VertexId other = 0; other < order_; ++other) {
      const auto one = entry(pair.source, other);
      const auto two = entry(pair.target, other);
      if (one && two && std::abs(*one - *two) > 0.1 * std::max(*one, *two)) return false;
    }
    return true;
  }

  /// One mark stands for no edge: 0, or else -1, or else a cell without a number.
  void settle_zeros() {
    const auto count = [&](double value) {
      return static_cast<std::size_t>(std::ranges::count(entries_, value, &WeightedEdge::weight));
    };
    const std::size_t zeros = count(0);
    const std::size_t cells = std::size_t{order_} * (order_ - 1);
    is_binary_ = zeros + count(1) + count(-1) == entries_.size() && (zeros == 0 || count(-1) == 0);
    has_zeros_ = zeros > 0 && entries_.size() == cells;
    MatrixZero meaning = input_.source().matrix_zero;
    if (meaning == MatrixZero::unstated && zeros > 0 && !is_binary_) {
      const bool has_other_mark =
          count(-1) > 0 || (entries_.size() != cells && 2 * entries_.size() != cells);
      const auto may_be_length = [&](const WeightedEdge& one) {
        return one.weight != 0 || are_twins(one);
      };
      if (has_other_mark || 20 * zeros < entries_.size() ||
          std::ranges::all_of(entries_, may_be_length)) {
        input_.fail_at(0,
                       "a 0 off the diagonal may be a length or no edge; choose with --set "
                       "matrix_zero=length or --set matrix_zero=no-edge");
      }
    }
    const double mark = zeros == 0 || meaning == MatrixZero::length ? -1 : 0;
    is_binary_ = is_binary_ && mark != (zeros > 0 ? -1 : 0);
    std::erase_if(entries_, [&](const WeightedEdge& one) { return one.weight == mark; });
  }

  void add_edges() {
    const auto is_upper = [](const WeightedEdge& one) { return one.source < one.target; };
    const bool is_symmetric = std::ranges::all_of(entries_, [&](const WeightedEdge& one) {
      return entry(one.target, one.source) == one.weight;
    });
    const bool is_half = !is_symmetric && (std::ranges::all_of(entries_, is_upper) ||
                                           std::ranges::none_of(entries_, is_upper));
    if (is_half && has_zeros_) input_.require_direction(0, "one half of the matrix is all zeros");
    if (!is_symmetric && !is_half) input_.declare_directed();
    for (const WeightedEdge& one : entries_) {
      if (is_symmetric && !is_upper(one)) continue;
      const double weight = is_binary_ ? 1 : input_.weight(one.weight);
      if (is_symmetric || (is_half && !has_zeros_)) {
        input_.add_edge(one.source, one.target, weight);
      } else {
        input_.add_arc(one.source, one.target, weight);
      }
    }
  }

  GraphInput& input_;
  Table table_;
  const MatrixFrame frame_;
  VertexId order_ = 0;
  std::size_t widest_ = 0;
  std::size_t narrowest_ = std::string::npos;  // Of the rows that do not end in empty cells.
  bool is_triangle_ = true;
  bool is_binary_ = false;  // Such a matrix has no weights.
  bool has_zeros_ = false;  // Every cell has a number, and some are 0.
  std::vector<std::string> labels_;
  std::vector<WeightedEdge> entries_;  // Held, since only all of them tell what they mean.
};

}  // namespace

bool is_labelled_matrix(const Table& table) {
  const MatrixFrame frame(table);
  const std::size_t order = frame.names.size();
  // Three numbered rows below ",0,1,2" may be pandas' edges.
  if (frame.first_entry == 0 || order < 2 || (order <= 3 && is_number(frame.names[0])) ||
      frame.rows.size() < 2 ||
      (table.is_whole ? frame.rows.size() != order : frame.rows.size() > order))
    return false;
  return std::ranges::all_of(frame.rows, [&](const Row& row) {
    return std::ranges::count(frame.names, lower_case(row[frame.first_entry - 1]), lower_case) > 0;
  });
}

bool may_be_matrix(const Table& table) {
  const MatrixFrame frame(table);
  std::size_t width = 0;
  bool has_empty_diagonal = true;
  bool is_full = true;
  for (std::size_t row = 0; row < frame.rows.size(); ++row) {
    width = std::max(width, frame.rows[row].fields.size());
    is_full &= frame.rows[row].fields.size() == frame.rows[0].fields.size();
    const std::string_view cell = frame.rows[row][frame.first_entry + row];
    has_empty_diagonal &= marks_no_edge(cell) || parse_real_or_comma(cell).value_or(1) <= 0;
  }
  const std::size_t order = width - std::min(width, frame.first_entry);
  const std::size_t rows = frame.rows.size();
  const bool is_square = table.is_whole ? rows == order || (rows == order + 1 &&
                                                            frame.rows[0].fields.size() + 1 < width)
                                        : rows < order;
  return is_square && order >= 3 && frame.first_entry <= 2 &&
         (has_empty_diagonal || (order > 3 && is_full && !table.is_named())) &&
         std::ranges::none_of(frame.names, names_a_length) && frame.has_only_entries();
}

void parse_adjacency_matrix(GraphInput& input) {
  input.refuse_weight_key("Matrix");
  AdjacencyMatrixParser(input).parse();
}

}  // namespace lockstep::detail
