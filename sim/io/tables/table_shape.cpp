#include "lockstep/sim/io/tables/table_shape.hpp"

#include <algorithm>
#include <set>

#include "lockstep/sim/io/tables/adjacency_lists.hpp"
#include "lockstep/sim/io/tables/adjacency_matrix.hpp"
#include "lockstep/sim/io/tables/end_columns.hpp"
#include "lockstep/sim/io/tokens.hpp"

namespace lockstep::detail {
namespace {

bool declares_edges(const TableSample& sample) {
  std::vector<Line> top(sample.lines().begin(), sample.lines().begin() + 1);
  if (!sample.comments().empty()) {
    std::string_view first = sample.comments().front().text;
    if (is_one_of(take_word(first), {"sym", "asym", "bip"})) return true;  // KONECT.
    top.push_back(sample.comments().back());
  }
  return std::ranges::any_of(separators, [&](char separator) {
    return std::ranges::any_of(split_rows(top, separator),
                               [](const Row& row) { return names_ends(row.fields); });
  });
}

bool is_matrix(TableSample& sample) {
  const MatrixFrame frame = matrix_frame(sample);
  const std::vector<Row> rows = split_rows(sample.lines(), frame.separator);
  if (rows.empty() || frame.order < 2) return false;
  const Rows body = Rows(rows).subspan(frame.heading_rows());
  const std::size_t first = frame.has_labels ? 1 : 0;
  const auto entry = [&](std::size_t row, std::size_t column) {
    return matrix_entry(body[row][first + column]);
  };
  bool labels_match = frame.has_header && frame.has_labels && !body.empty();
  bool is_full = true;
  bool binary = true;
  bool symmetric = true;
  bool zero_diagonal = true;
  for (std::size_t row = 0; row < body.size(); ++row) {
    if (body[row].fields.size() > first + frame.order) return false;
    is_full = is_full && body[row].fields.size() == first + frame.order;
    labels_match = labels_match && std::ranges::count(frame.names, body[row][0]) > 0 &&
                   (!is_number(body[row][0]) || frame.order > 4);
    for (std::size_t column = 0; first + column < body[row].fields.size(); ++column) {
      const std::optional<double> value = entry(row, column);
      if (!value) return false;
      binary = binary && (*value == 0 || *value == 1);
      symmetric = symmetric && (column >= body.size() || value == entry(column, row));
      zero_diagonal = zero_diagonal && (row != column || *value == 0);
    }
  }
  const bool square = sample.is_whole() ? body.size() == frame.order : body.size() < frame.order;
  if (square && labels_match && is_unique(body, 0)) return true;
  if (!is_full || body.empty() || frame.order < 3) return false;

  const bool wider_than_edges = first + frame.order > 3;
  if (square && wider_than_edges && body.size() >= 3 && (symmetric || zero_diagonal || binary))
    return true;
  if (square && !wider_than_edges && symmetric && zero_diagonal && frame.has_header) return true;
  constexpr std::size_t most_plausible_columns = 12;
  const bool too_wide = !frame.has_header && frame.order > most_plausible_columns;
  if (!square && sample.is_whole() && wider_than_edges &&
      (too_wide || (binary && body.size() > 2))) {
    sample.fail(rows[0].number,
                "this looks like a matrix, but it is not square, so it is no adjacency matrix; if "
                "its rows are edges, name their ends, as in --set source_key=1 --set target_key=2");
  }
  if (too_wide || (square && symmetric && zero_diagonal)) {
    sample.fail(rows[0].number,
                "this may be an adjacency matrix or a list of weighted edges; pass --format matrix "
                "or --format edgelist");
  }
  if (square && zero_diagonal && !frame.has_header) {
    sample.warn(rows[0].number,
                "read as three weighted edges; if it is an adjacency matrix, pass --format matrix");
  }
  return false;
}

/// Each vertex heads one row, and what follows it are the heads of other rows.
bool is_adjacency_lists(TableSample& sample) {
  ListSplitter splitter(sample.lines());
  std::set<std::string> heads;
  std::set<std::pair<std::string, std::string>> arcs;
  std::set<std::size_t> widths;  // Below the first row, which may be a title.
  bool all_integers = true;
  for (const Line& line : sample.lines()) {
    if (!splitter.split(line.text) || splitter.names().empty()) return false;
    const auto& names = splitter.names();
    if (!heads.emplace(names[0]).second && !splitter.marks_lists()) return false;
    if (heads.size() > 1) widths.insert(names.size());
    for (const std::string_view name : std::span(names).subspan(1)) {
      arcs.emplace(names[0], name);
      all_integers = all_integers && parse_unsigned(name);
    }
  }
  if (heads.size() < 3 || arcs.empty()) return false;
  const std::size_t known =
      std::ranges::count_if(arcs, [&](const auto& arc) { return heads.contains(arc.second); });
  const bool symmetric = std::ranges::all_of(arcs, [&](const auto& arc) {
    return arc.first != arc.second && arcs.contains({arc.second, arc.first});
  });
  const std::size_t narrowest = *widths.begin();
  const std::size_t widest = *widths.rbegin();
  const bool ragged = narrowest < widest && widest > 2;
  const bool unlike_edges =
      symmetric ? ragged || widest > 3 : ragged && (narrowest < 2 || widest > 3);
  const std::uint64_t line = sample.lines()[0].number;
  if (known == arcs.size() && heads.size() == sample.lines().size() &&
      (unlike_edges || splitter.marks_lists())) {
    sample.warn(line, "read as adjacency lists; if each row is one edge, pass --format edgelist");
    return true;
  }
  const bool lists_vertices = all_integers || 2 * known > arcs.size() ||
                              (!sample.is_whole() && splitter.separator() != ' ');
  if (splitter.marks_lists() || (lists_vertices && widths.size() > 2)) {
    sample.fail(line,
                "these look like adjacency lists, not one edge to a row; pass --format adjlist, or "
                "--format edgelist if they are edges");
  }
  if (symmetric && widest == 3 && heads.size() > 3)
    sample.warn(line,
                "read as weighted edges; if these are adjacency lists, pass --format adjlist");
  return false;
}

}  // namespace

std::optional<Format> other_table_shape(TableSample& sample) {
  if (sample.lines().empty() || declares_edges(sample)) return std::nullopt;
  // NetworkX heads its adjacency lists with the command, the time and the graph's name.
  if (sample.comments().size() == 3 && sample.comments()[1].text.starts_with(" GMT "))
    return Format::adjacency_lists;
  if (is_matrix(sample)) return Format::adjacency_matrix;
  if (is_adjacency_lists(sample)) return Format::adjacency_lists;
  return std::nullopt;
}

}  // namespace lockstep::detail
