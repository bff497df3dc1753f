#include "lockstep/graph/io/tables/doubts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "lockstep/graph/io/input/number_reader.hpp"
#include "lockstep/graph/io/roles.hpp"
#include "lockstep/graph/io/tables/adjacency_matrix.hpp"
#include "lockstep/graph/io/tokens.hpp"

namespace lockstep::detail {
namespace {

using ColumnPair = std::pair<std::size_t, std::size_t>;

constexpr std::size_t most_compared_columns = 30;

/// Those that share at least half as many values as the best, the best first. Fractions are no
/// ends.
std::vector<ColumnPair> likely_ends(const Table& table, double least_overlap) {
  std::vector<std::size_t> columns;
  for (std::size_t column = 0; column < std::min(table.width, most_compared_columns); ++column) {
    const bool is_free = !table.is_named() || role_of(table.header[column]) == Role::unknown ||
                         names_vertices(table.header[column]);
    if (is_free && !table.has_fractions(column)) columns.push_back(column);
  }
  std::vector<std::pair<double, ColumnPair>> ranked;
  for (const std::size_t one : columns) {
    for (const std::size_t other : columns) {
      if (one < other) ranked.push_back({-table.overlap(one, other), {one, other}});
    }
  }
  std::ranges::sort(ranked);
  std::vector<ColumnPair> pairs;
  for (const auto& [score, pair] : ranked) {
    if (-score >= least_overlap && 2 * score <= ranked[0].first &&
        (score < 0 ? pairs.size() < 3 : pairs.empty() && pair.second == pair.first + 1))
      pairs.push_back(pair);
  }
  return pairs;
}

/// Whether a column counts up by one in all rows but perhaps the last, which may close a cycle.
bool counts_rows(Rows rows, std::size_t column) {
  const auto first = rows.size() < 4 ? std::nullopt : parse_unsigned(rows[0][column]);
  std::uint64_t next = first.value_or(0);
  return first && std::ranges::all_of(rows.first(rows.size() - 1), [&](const Row& row) {
           return parse_unsigned(row[column]) == next++;
         });
}

/// Whether each vertex heads one row, and the rows differ in width or name each other.
bool may_be_lists(const Table& table) {
  if (table.is_named() || !table.is_unique(0)) return false;
  std::set<std::pair<std::string_view, std::string_view>> arcs;
  std::set<std::size_t> widths;
  for (const Row& row : table.rows) {
    widths.insert(row.fields.size());
    for (std::size_t column = 1; column < row.fields.size(); ++column)
      arcs.emplace(row[0], row[column]);
  }
  const auto is_marked = [](const Row& row) {
    return row[0].ends_with(':') || row[0].find(" -> ") != row.text.npos ||
           (row.text.find(": ") != row.text.npos && !contains(row.text, '"')) ||
           (row[1] == "->" && row.fields.size() != 3);
  };
  const auto has_list = [](const Row& row) {
    return contains(row[1], ',') && !contains(row[0], ',');
  };
  const auto is_mirrored = [&](const auto& arc) { return arcs.contains({arc.second, arc.first}); };
  return is_marked(table.rows[0]) ||
         (table.width == 2 && std::ranges::any_of(table.rows, has_list) &&
          table.overlap(0, 1) < 0.5) ||
         (table.width > 2 && (widths.size() > (table.width > 3 ? 1 : 2) ||
                              (table.rows.size() > 2 && std::ranges::all_of(arcs, is_mirrored))));
}

}  // namespace

std::string ends_reading(const Table& table, std::size_t source, std::size_t target) {
  return fmt::format("{} {} reads {} to {}", table.flag("source_key", source),
                     table.flag("target_key", target), excerpt(table.rows[0][source]),
                     excerpt(table.rows[0][target]));
}

std::optional<ColumnPair> ends_beside_place(const Table& table) {
  const std::vector<Axes> axes = named_axes(table.header.fields);
  for (const auto& [one, other] : likely_ends(table, 0.3)) {
    // Small numbers are shared by chance.
    if (!table.is_numeric(one) || (one == 0 && !table.is_unique(one)))
      return ColumnPair(one, other);
  }
  // The ends of edges are called x and y too.
  if (axes.empty() || axes[0].in_degrees || table.has_fractions(axes[0].x) ||
      table.has_fractions(axes[0].y))
    return std::nullopt;
  for (std::size_t column = 0; column < table.width; ++column) {
    const std::string_view name = table.header[column];
    const bool may_name_points =
        column < axes[0].x ? !name.empty() : names_vertices(name) || column_key(name) == "z";
    if (may_name_points && column != axes[0].y) return std::nullopt;
  }
  return ColumnPair(axes[0].x, axes[0].y);
}

bool doubts_named_ends(const Table& table, std::size_t source, std::size_t target) {
  if (table.has_fractions(source) || table.has_fractions(target) || may_be_matrix(table))
    return true;
  return std::ranges::any_of(likely_ends(table, 0.3), [&](ColumnPair pair) {
    return pair.second < std::min(source, target) ||
           (table.overlap(source, target) == 0 && pair != ColumnPair(source, target));
  });
}

void refuse_unless_plain_edges(const Table& table, const GraphSource& source, std::size_t first) {
  const Rows rows = table.rows;
  const std::size_t second = first + 1;
  const std::size_t third = first + 2;
  if (may_be_matrix(table) || may_be_lists(table) || table.width < third)
    refuse_for_ends(table, "there is no header, and the rows may not be edges");
  if (table.has_fractions(first) || table.has_fractions(second))
    refuse_for_ends(table, "there is no header, and the first two columns hold fractions");
  for (std::size_t column = third; column < table.width; ++column) {
    const auto is_word = [&](const Row& row) {
      return !is_missing_value(row[column]) && !is_number(row[column]) && !is_digit(row[column][0]);
    };
    // A word too many may be half of a name. Among numbers, it is a faulty weight.
    if (!table.is_numeric(column) && std::ranges::any_of(rows, is_word))
      refuse_for_ends(
          table, fmt::format("there is no header, and words stand beyond the second field{}",
                             table.separator == ' ' ? "; put names with blanks in quotes" : ""));
  }
  // As in "1 -> 2" and "1 binds 2".
  if (table.width > third && !table.is_numeric(second) && table.is_numeric(third) &&
      (column_key(rows[0][second]).empty() ||
       (table.is_numeric(first) && table.overlap(first, third) > 0)))
    table.refuse("the second column may only stand between the ends",
                 {ends_reading(table, first, third), ends_reading(table, first, second)});
  const auto is_short = [&](const Row& row) {
    return row.fields.size() < table.width && !row.text.ends_with(table.separator);
  };
  if (table.width > third + 1 && std::ranges::any_of(rows, is_short))
    table.refuse(
        "there is no header, and the rows differ in width; put a field that holds the separator in "
        "quotes",
        {});
  // A spanner's rows are checked against its graph, and those of a tree often look numbered.
  if (table.width > third && rows.size() >= 4 &&
      (!source.may_be_empty || table.width > third + 1) && table.is_unique(first)) {
    const bool numbers_rows = counts_rows(rows, first) && !counts_rows(rows, second);
    const bool stands_apart = table.overlap(first, second) == 0 &&
                              (table.is_whole || table.overlap(second, third) > 0.02 ||
                               table.is_numeric(first) != table.is_numeric(second));
    if (numbers_rows || stands_apart)
      refuse_for_ends(table, "there is no header, and the first column may only name the rows");
  }
  // As a year or a layer does, before the ends.
  if (table.width > third && rows.size() >= 8 && (table.is_whole || !table.is_numeric(first)) &&
      table.overlap(first, second) == 0 && table.overlap(second, third) >= 0.2)
    refuse_for_ends(table,
                    "there is no header, and the first column shares no vertex with the second");
  if (source.header != Header::unstated || !table.header.fields.empty()) return;
  if (table.separator != ' ' && rows[0].fields == std::vector<std::string>{"0", "1", "2"} &&
      rows.size() > 1)
    refuse_for_first_row(table, "the first row may be pandas' header");
}

void refuse_for_ends(const Table& table, std::string_view cause) {
  std::vector<std::string> readings;
  if (may_be_matrix(table)) readings.emplace_back("--format matrix reads an adjacency matrix");
  if (readings.empty() && may_be_lists(table))
    readings.emplace_back("--format adjlist reads each row as a vertex and its neighbours");
  const bool is_other_shape = !readings.empty();
  if (is_other_shape && table.width == 3 && !table.is_named() && table.is_numeric(2) &&
      table.is_numeric(0))
    readings.emplace_back("--format edgelist reads each row as a weighted edge");
  std::vector<std::size_t> measures;
  for (std::size_t column = 0; column < table.width && !is_other_shape; ++column) {
    if (table.has_fractions(column)) measures.push_back(column);
  }
  for (const auto& [one, other] : likely_ends(table, measures.size() < 2 ? 0 : 0.1)) {
    if (!is_other_shape) readings.push_back(ends_reading(table, one, other));
  }
  if (!is_other_shape && table.header.fields.empty() && table.width <= 3 && table.width >= 2 &&
      table.is_numeric(table.width - 1) && table.is_numeric(table.width - 2))
    readings.emplace_back(points_reading);
  readings.emplace_back(
      "For other edges, source_key and target_key take the ends' columns, by name or number.");
  if (!is_other_shape)
    readings.emplace_back(
        "For points, x_key takes the column of x or longitude, and y_key that of y or latitude.");
  table.refuse(cause, readings);
}

void refuse_for_first_row(const Table& table, std::string_view cause) {
  table.refuse(cause, {"--set header=true takes it as the names of the columns",
                       "--set header=false reads it as an edge"});
}

}  // namespace lockstep::detail
