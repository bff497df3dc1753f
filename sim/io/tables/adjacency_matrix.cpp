// An adjacency matrix in plain text, with or without names across its top and down its side.
#include "lockstep/sim/io/tables/adjacency_matrix.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "lockstep/sim/io/csv.hpp"
#include "lockstep/sim/io/tokens.hpp"

namespace lockstep::detail {
namespace {

bool counts_columns(const Row& row) {
  const std::uint64_t first = parse_unsigned(row[0]).value_or(2);
  std::uint64_t next = first;
  return first <= 1 && std::ranges::all_of(row.fields, [&](const std::string& field) {
           return parse_unsigned(field) == next++;
         });
}

class AdjacencyMatrixParser {
 public:
  AdjacencyMatrixParser(GraphInput& input, const TableSample& sample)
      : input_(input),
        frame_(matrix_frame(sample)),
        last_heading_line_(frame_.heading_rows() > 0
                               ? sample.lines()[frame_.heading_rows() - 1].last_line()
                               : sample.separator_hint().value_or(Line{}).number) {}

  void parse() {
    FieldSplitter splitter(frame_.separator);
    for (std::string_view line; input_.next_line(line);) {
      if (input_.line() <= last_heading_line_ || is_comment_line(line)) continue;
      if (splitter.split(line) != FieldSplitter::Outcome::complete)
        input_.fail("a quote is not closed, or text follows it");
      if (!splitter.fields().empty()) read_row(splitter.fields());
    }
    if (rows_ == 0) return input_.refuse_if_empty();
    if (rows_ != frame_.order) refuse_shape(fmt::format("only {} rows", rows_));
    if (frame_.stated_order.value_or(rows_) != rows_) {
      input_.warn_at(0, fmt::format("the number above the matrix is {}, but it has {} rows",
                                    *frame_.stated_order, rows_));
    }
    name_vertices();
    add_edges();
  }

 private:
  void read_row(std::span<const std::string_view> cells) {
    if (rows_ == frame_.order) refuse_shape("more rows");
    if (frame_.has_labels) {
      labels_.emplace_back(cells[0]);
      cells = cells.subspan(1);
    }
    // Empty cells at the end of a row are lost, so only a matrix with all its names may have them.
    const bool may_be_short = frame_.has_header && frame_.has_labels;
    if (cells.size() > frame_.order || (cells.size() < frame_.order && !may_be_short))
      refuse_shape(fmt::format("{} entries in this row", cells.size()));
    for (VertexId column = 0; column < cells.size(); ++column) {
      const std::optional<double> value = matrix_entry(cells[column]);
      if (!value)
        input_.fail(fmt::format("expected a matrix entry, found {}", excerpt(cells[column])));
      if (*value == 0) continue;
      if (column == rows_) {
        diagonal_.emplace_back(column, cells[column]);
      } else {
        entries_.push_back({rows_, column, weight_of(cells[column], *value)});
      }
    }
    ++rows_;
  }

  /// A 1 may be spelt TRUE, and is no weight by itself.
  double weight_of(std::string_view cell, std::optional<double> value) {
    return value == 1 ? 1 : input_.weight(cell);
  }

  /// For columns that come in another order than the rows. The diagonal then holds edges too.
  void put_columns_in_order() {
    for (const auto& [place, cell] : diagonal_) {
      if (labels_[place] != frame_.names[place])
        entries_.push_back({place, place, weight_of(cell, matrix_entry(cell))});
    }
    for (WeightedEdge& entry : entries_)
      entry.target = input_.named_vertex(frame_.names[entry.target]);
    std::erase_if(entries_, [](const WeightedEdge& entry) { return entry.source == entry.target; });
    std::sort(entries_.begin(), entries_.end());
  }

  [[noreturn]] void refuse_shape(std::string_view found) const {
    input_.fail(fmt::format("an adjacency matrix is square, but this has {} columns and {}",
                            frame_.order, found));
  }

  /// The names down the side go first: R mangles those across the top. It numbers rows, though.
  void name_vertices() {
    if (!frame_.has_header && !frame_.has_labels) {
      input_.declare_vertices(frame_.order, 1);
      return;
    }
    const bool reordered = labels_ != frame_.names && labels_.size() == frame_.names.size() &&
                           sorted(labels_) == sorted(frame_.names);
    const bool rows_are_numbered = !labels_.empty() && counts_columns({{}, labels_});
    const bool goes_by_top =
        labels_.empty() || (rows_are_numbered && frame_.has_header && !reordered &&
                            !frame_.names[0].ends_with(labels_[0]));
    for (const std::string& name : goes_by_top ? frame_.names : labels_) {
      const VertexId expected = input_.named_vertex_count();
      if (input_.named_vertex(name) != expected)
        input_.fail_at(0, fmt::format("two rows or columns have the name {}", excerpt(name)));
    }
    if (reordered) {
      put_columns_in_order();
    } else if (frame_.has_header && frame_.has_labels && !rows_are_numbered &&
               labels_ != frame_.names) {
      input_.warn_at(0, "rows and columns have different names; they are paired in their order");
    }
  }

  static std::vector<std::string> sorted(std::vector<std::string> names) {
    std::sort(names.begin(), names.end());
    return names;
  }

  void add_edges() {
    const auto is_mirrored = [&](const WeightedEdge& entry) {
      return std::binary_search(entries_.begin(), entries_.end(),
                                WeightedEdge{entry.target, entry.source, entry.weight});
    };
    const auto is_upper = [](const WeightedEdge& entry) { return entry.source < entry.target; };
    const bool symmetric = std::ranges::all_of(entries_, is_mirrored);
    if (!symmetric && input_.source().direction == Direction::as_given) {
      if (std::ranges::all_of(entries_, is_upper) || std::ranges::none_of(entries_, is_upper)) {
        input_.warn_at(0, "a triangular matrix is read as undirected; --directed keeps the arcs");
      } else {
        input_.declare_directed();
      }
    }
    for (const WeightedEdge& entry : entries_) {
      if (!symmetric || input_.directed() || is_upper(entry))
        input_.add_arc(entry.source, entry.target, entry.weight);
    }
  }

  GraphInput& input_;
  const MatrixFrame frame_;
  std::uint64_t last_heading_line_;
  VertexId rows_ = 0;
  std::vector<std::string> labels_;
  /// Held, since only all of them tell the direction. A matrix of zeros and ones has no weights.
  std::vector<WeightedEdge> entries_;
  std::vector<std::pair<VertexId, std::string>> diagonal_;
};

}  // namespace

std::optional<double> matrix_entry(std::string_view cell) {
  if (equal_but_for_case(cell, "true")) return 1;
  if (equal_but_for_case(cell, "false")) return 0;
  const std::optional<double> value = parse_real_or_comma(cell);
  if (value ? !std::isfinite(*value) && !is_digit(cell.back()) : is_missing_value(cell)) return 0;
  return value;
}

MatrixFrame matrix_frame(const TableSample& sample) {
  MatrixFrame frame{sample.likeliest_separator()};
  if (sample.lines().empty()) return frame;
  // Runs of blanks would hide empty cells.
  if (frame.separator == ' ' && sample.lines()[0].text.starts_with('\t')) frame.separator = '\t';
  if (sample.lines().size() > 2) frame.stated_order = parse_unsigned(trim(sample.lines()[0].text));
  const std::vector<Row> rows =
      split_rows(sample.lines().subspan(frame.stated_order ? 1 : 0), frame.separator);
  if (rows.empty()) return frame;
  const Row& top = rows[0];
  const Row& next = rows[rows.size() > 1 ? 1 : 0];
  const auto is_name = [](std::string_view cell) { return !matrix_entry(cell); };
  const std::size_t width = top.fields.size();
  const bool lacks_corner = next.fields.size() == width + 1;
  frame.has_header = top[0].empty() || lacks_corner || is_name(top[1]) ||
                     (counts_columns(top) && (rows.size() == width + 1 || !sample.is_whole()));
  frame.has_labels =
      is_name(next[0]) || top[0].empty() || lacks_corner || (is_name(top[0]) && top[1] == next[0]);
  frame.has_header = frame.has_header || (is_name(top[0]) && top[1] == next[0]);
  const bool has_corner =
      frame.has_labels && !(frame.has_header && (lacks_corner || top[0] == next[0]));
  frame.order = width - (has_corner ? 1 : 0);
  if (frame.has_header)
    frame.names.assign(top.fields.begin() + (has_corner ? 1 : 0), top.fields.end());
  return frame;
}

void parse_adjacency_matrix(GraphInput& input) {
  input.refuse_weight_key("Matrix");
  const std::string_view start = input.sample();
  AdjacencyMatrixParser(input, TableSample(input.path(), start, input.sample_is_all())).parse();
}

}  // namespace lockstep::detail
