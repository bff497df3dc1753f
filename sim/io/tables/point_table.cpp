#include "lockstep/sim/io/tables/point_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "lockstep/sim/io/coordinates.hpp"
#include "lockstep/sim/io/csv.hpp"
#include "lockstep/sim/io/tables/end_columns.hpp"
#include "lockstep/sim/io/tables/split_record.hpp"
#include "lockstep/sim/io/tokens.hpp"

namespace lockstep::detail {
namespace {

struct AxisColumns {
  std::size_t x = 0;
  std::size_t y = 0;
  Axes axes;

  bool holds(std::size_t column) const { return column == x || column == y; }
};

std::optional<AxisColumns> find_axis_columns(const std::vector<std::string>& names) {
  for (const Axes& axes : known_axes) {
    const auto x = std::ranges::find(names, axes.x, column_key);
    const auto y = std::ranges::find(names, axes.y, column_key);
    if (x == names.end() || y == names.end()) continue;
    return AxisColumns{static_cast<std::size_t>(x - names.begin()),
                       static_cast<std::size_t>(y - names.begin()), axes};
  }
  return std::nullopt;
}

/// The rows from the one that names coordinates on, which may stand below a title; or none.
Rows from_axis_header(Rows rows) {
  constexpr std::size_t most_title_rows = 10;
  for (std::size_t row = 0; row < std::min(rows.size(), most_title_rows); ++row) {
    if (names_ends(rows[row].fields)) break;
    if (find_axis_columns(rows[row].fields)) return rows.subspan(row);
  }
  return {};
}

class PointTableParser {
 public:
  PointTableParser(GraphInput& input, const TableSample& sample)
      : input_(input),
        splitter_(sample.likeliest_separator()),
        last_heading_line_(sample.separator_hint().value_or(Line{}).number) {
    const std::vector<Row> rows = split_rows(sample.lines(), sample.likeliest_separator());
    if (rows.empty()) input_.fail_at(0, "the file holds no points");
    const Rows headed = from_axis_header(rows);
    const Row& top = headed.empty() ? rows.front() : headed.front();
    if (top.number != rows.front().number)
      input_.warn_at(rows.front().number, "skipped as a title");
    if (find_axis_columns(top.fields)) {
      names_ = top.fields;
      last_heading_line_ = top.last_line();
    } else if (top.fields.size() >= 2 && top.fields.size() <= 3 && is_number(top.fields.back())) {
      names_ = {"x", "y"};
      if (top.fields.size() == 3) names_.insert(names_.begin(), "name");
    } else {
      input_.fail_at(top.number,
                     "a table of points needs a header that names x and y, or longitude and "
                     "latitude; or else rows of two coordinates, perhaps after a name");
    }
    columns_ = find_axis_columns(names_).value();
  }

  LengthsFrom parse() {
    std::string description = fmt::format("coordinates {} and {}", excerpt(names_[columns_.x]),
                                          excerpt(names_[columns_.y]));
    if (!columns_.holds(0) && !names_[0].empty() && input_.source().name_key.empty()) {
      input_.declare_name_key(names_[0]);
      description += ", names " + excerpt(names_[0]);
    }
    input_.describe_columns(std::move(description));
    for (std::string_view line; input_.next_line(line);) {
      if (input_.line() <= last_heading_line_ || is_comment_line(line)) continue;
      split_record(input_, line, splitter_, record_);
      if (!splitter_.fields().empty()) read_point(splitter_.fields());
    }
    if (input_.named_vertex_count() < 2) input_.fail_at(0, "there are fewer than two points");
    return columns_.axes.in_degrees ? LengthsFrom::great_circle : LengthsFrom::euclidean;
  }

 private:
  void read_point(std::span<const std::string_view> fields) {
    if (fields.size() > names_.size()) {
      input_.fail(
          fmt::format("this row has {} fields, and not {}; put a field that holds the "
                      "separator in quotes",
                      fields.size(), names_.size()));
    }
    const VertexId vertex = input_.named_vertex(input_.named_vertex_count() + std::uint64_t{1});
    for (std::size_t column = 0; column < names_.size(); ++column) {
      const std::string_view field = column < fields.size() ? fields[column] : "";
      if (columns_.holds(column)) {
        const std::string_view axis = column == columns_.x ? columns_.axes.x : columns_.axes.y;
        input_.set_vertex_attribute(
            vertex, {std::string(axis), coordinate(field, axis), AttributeType::real});
      } else if (!field.empty() && !names_[column].empty()) {
        input_.set_vertex_attribute(vertex,
                                    {names_[column], std::string(without_formula_guard(field))});
      }
    }
  }

  std::string coordinate(std::string_view field, std::string_view axis) const {
    const std::optional<double> value = parse_real_or_comma(field);
    if (value && std::isfinite(*value)) return fmt::format("{}", *value);
    input_.fail(fmt::format("this point has no coordinates: its {} is {}", axis,
                            field.empty() ? "missing" : excerpt(field)));
  }

  GraphInput& input_;
  FieldSplitter splitter_;
  std::string record_;
  std::uint64_t last_heading_line_;
  std::vector<std::string> names_;
  AxisColumns columns_;
};

}  // namespace

bool is_point_table(const TableSample& sample, bool expected) {
  const std::vector<Row> all = split_rows(sample.lines(), sample.likeliest_separator());
  const Rows rows = from_axis_header(all);
  if (rows.size() < 2 || expected) return !rows.empty() && expected;
  const std::vector<std::string>& names = rows[0].fields;
  const AxisColumns columns = find_axis_columns(names).value();
  const Rows body = rows.subspan(1);
  // The first two columns may be the ends of edges that each have a place.
  const bool has_two_others = names.size() > 3 && !columns.holds(0) && !columns.holds(1);
  if (has_two_others && !is_unique(body, 0)) return false;
  if (columns.axes.in_degrees) return true;

  // The ends of edges are called x and y too.
  const auto are_numbers = [&](const Row& row) {
    return is_number(row[columns.x]) && is_number(row[columns.y]);
  };
  const auto is_fractional = [&](const Row& row) {
    const double x = parse_real_or_comma(row[columns.x]).value_or(0);
    return x != std::floor(x);
  };
  const bool has_names = !columns.holds(0) && !names[0].empty() && is_unique(body, 0) &&
                         (!is_number(body.back()[0]) || overlap(body, columns.x, columns.y) < 0.5);
  const bool is_numeric = 2 * std::ranges::count_if(body, are_numbers) > std::ssize(body);
  return is_numeric && std::ranges::none_of(names, is_weight_name) &&
         (has_names || std::ranges::any_of(body, is_fractional));
}

LengthsFrom parse_point_table(GraphInput& input) {
  input.refuse_weight_key("Point");
  const std::string_view start = input.sample();
  return PointTableParser(input, TableSample(input.path(), start, input.sample_is_all())).parse();
}

}  // namespace lockstep::detail
