#include "lockstep/graph/io/tables/table_layout.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "lockstep/graph/io/input/weight_attribute.hpp"
#include "lockstep/graph/io/tables/adjacency_matrix.hpp"
#include "lockstep/graph/io/tables/doubts.hpp"
#include "lockstep/graph/io/tables/vertex_rows.hpp"
#include "lockstep/graph/io/tokens.hpp"

namespace lockstep::detail {
namespace {

class LayoutFinder {
 public:
  LayoutFinder(const Table& table, const GraphSource& source)
      : table_(table),
        source_(source),
        says_edges_(source.format != "auto" && format_named(source.format) == Format::edge_list) {
    if (table.is_named()) names_ = table.header.fields;
    pairs_ = pairs_of_ends(names_);
    find_places();
  }

  TableLayout find() {
    if (table_.rows.empty()) return layout_;
    refuse_repeated_names();
    if (!source_.source_key.empty() || !source_.target_key.empty()) {
      take_keyed_ends();
    } else if (const auto shape = says_edges_ ? std::nullopt : other_shape()) {
      return {*shape};
    } else {
      table_.is_named() ? take_named_ends() : take_first_columns();
    }
    take_weight();
    return layout_;
  }

 private:
  /// Two tables may stand side by side, and the second would be lost.
  void refuse_repeated_names() const {
    std::vector<std::size_t> used;
    for (const NamedPair& pair : pairs_) used.insert(used.end(), {pair.source, pair.target});
    for (const Axes& axes : named_axes(names_)) used.insert(used.end(), {axes.x, axes.y});
    for (std::size_t column = 0; column < names_.size(); ++column) {
      if (role_of(names_[column]) == Role::weight || names_a_length(names_[column]))
        used.push_back(column);
    }
    for (const std::size_t column : used) {
      if (std::ranges::count(names_, names_[column]) > 1)
        table_.refuse(fmt::format("two columns are called {}; rename one", table_.shown(column)),
                      {});
    }
  }

  /// Two pairs of coordinates whose names differ as those of ends do.
  void find_places() {
    const std::vector<Axes> all = named_axes(names_);
    const std::vector<NamedPair> pairs = named_pairs(names_);
    for (const Axes& axes : all) {
      const auto pair = std::ranges::find(pairs, axes.x, &NamedPair::source);
      if (pair == pairs.end()) continue;
      const auto other = std::ranges::find(all, pair->target, &Axes::x);
      if (other != all.end() && !layout_.places) layout_.places = {axes, *other};
    }
  }

  std::optional<Format> other_shape() const {
    // NetworkX heads its adjacency lists with the command, the time and the graph's name.
    if (table_.comments.size() == 3 && table_.comments[1].text.starts_with(" GMT "))
      return Format::adjacency_lists;
    if (is_labelled_matrix(table_)) return Format::adjacency_matrix;
    // A point may have a "source" and a "target" of another kind.
    const auto joins_vertices = [&](const NamedPair& pair) {
      return pair.is_plain() && table_.overlap(pair.source, pair.target) > 0;
    };
    if (!source_.vertex_table.empty() || layout_.places ||
        std::ranges::any_of(pairs_, joins_vertices) || !names_a_place(table_, source_))
      return std::nullopt;
    const bool is_asked_for = !source_.x_key.empty() || source_.neighbours != 0 ||
                              source_.lengths_from != LengthsFrom::none;
    if (is_asked_for) return Format::points;
    std::vector<std::string> readings{std::string(points_reading)};
    for (const NamedPair& pair : pairs_)
      readings.push_back(ends_reading(table_, pair.source, pair.target));
    if (const auto ends = ends_beside_place(table_); ends && pairs_.empty())
      readings.push_back(ends_reading(table_, ends->first, ends->second));
    if (readings.size() > 1) table_.refuse("the rows may be points or edges", readings);
    return Format::points;
  }

  void take_keyed_ends() {
    const bool has_source = !source_.source_key.empty();
    const std::size_t given = has_source ? table_.column_of("source_key", source_.source_key)
                                         : table_.column_of("target_key", source_.target_key);
    const auto pair =
        std::ranges::find(pairs_, given, has_source ? &NamedPair::source : &NamedPair::target);
    if (has_source && !source_.target_key.empty()) {
      take(given, table_.column_of("target_key", source_.target_key));
    } else if (pair != pairs_.end()) {
      take(pair->source, pair->target);
    } else if (table_.width == 2) {
      has_source ? take(given, 1 - given) : take(1 - given, given);
    } else {
      table_.refuse("give both source_key and target_key", {});
    }
    if (layout_.source == layout_.target && !holds_both_ends(given))
      table_.refuse("source_key and target_key must name two columns", {});
  }

  void take_named_ends() {
    if (!pairs_.empty()) return take_named_pair();
    if (layout_.places) {
      layout_.ends_are_places = true;
      return take(layout_.places->first.x, layout_.places->second.x);
    }
    std::vector<std::size_t> unknown;
    for (std::size_t column = 0; column < names_.size(); ++column) {
      if (column_key(names_[column]) == "name" && holds_both_ends(column))
        return take(column, column);
      if (role_of(names_[column]) == Role::unknown && table_.find(source_.weight_key) != column &&
          table_.find(source_.cost_key) != column)
        unknown.push_back(column);
    }
    // Two columns of unknown meaning are the ends, unless they have no vertex in common, as a city
    // and its state have not.
    if (unknown.size() != 2 ||
        (!says_edges_ && !source_.may_be_empty && table_.overlap(unknown[0], unknown[1]) == 0) ||
        may_be_matrix(table_))
      refuse_for_ends(table_, "no two columns are named as the ends of edges or as coordinates");
    take(unknown[0], unknown[1]);
  }

  void take_named_pair() {
    const NamedPair& best = pairs_.front();
    std::vector<std::string> readings;
    for (const NamedPair& pair : pairs_)
      readings.push_back(ends_reading(table_, pair.source, pair.target));
    if (readings.size() > 1)
      table_.refuse("more than one pair of columns may be the ends", readings);
    if (!best.is_plain() && !says_edges_ && doubts_named_ends(table_, best.source, best.target))
      refuse_for_ends(table_, fmt::format("{} and {} may not be the ends",
                                          table_.shown(best.source), table_.shown(best.target)));
    take(best.source, best.target);
  }

  void take_first_columns() {
    // pandas writes its index under no name, and a sheet may begin with empty columns.
    std::size_t first = table_.has_default_names && table_.header[0].empty() ? 1 : 0;
    while (std::ranges::all_of(table_.rows, [&](const Row& row) { return row[first].empty(); }) &&
           first < table_.width)
      ++first;
    take(first, first + 1);
    layout_.has_dictionaries =
        table_.width == 3 &&
        std::ranges::any_of(table_.rows, [](const Row& row) { return row[2].starts_with('{'); });
    if (!says_edges_ && konect_kind(table_).empty() && !layout_.has_dictionaries)
      refuse_unless_plain_edges(table_, source_, first);
  }

  /// With names, WeightAttribute chooses. Without, the weight is the one number after the ends.
  void take_weight() {
    if (source_.unweighted || layout_.has_dictionaries) return;
    const std::size_t next = std::max(layout_.source, layout_.target) + 1;
    if (const std::string& key = source_.weight_key; !key.empty()) {
      layout_.weight = key == "weight" && !table_.is_named() && next < table_.width
                           ? next
                           : table_.column_of("weight_key", key);
      if (layout_.is_end(*layout_.weight)) table_.refuse("weight_key names one of the ends", {});
      return;
    }
    if (table_.is_named()) return;
    std::vector<std::string> readings;
    for (std::size_t column = next; column < table_.width; ++column) {
      const bool has_number =
          std::ranges::any_of(table_.rows, [&](const Row& row) { return is_number(row[column]); });
      if (!has_number || column == table_.find(source_.cost_key)) continue;
      if (!layout_.weight) layout_.weight = column;
      readings.push_back(fmt::format("{} takes {} as the first edge's length",
                                     table_.flag("weight_key", column),
                                     excerpt(table_.rows[0][column])));
    }
    if (!layout_.weight || (!konect_kind(table_).empty() && layout_.weight == next)) return;
    const bool are_times =
        std::ranges::all_of(table_.rows, [&](const Row& row) { return is_unix_time(row[next]); });
    if (readings.size() == 1 && layout_.weight == next && !are_times) return;
    readings.emplace_back("--unweighted counts hops");
    readings.push_back(
        fmt::format("The ends are taken from {} and {}; source_key and target_key choose others.",
                    table_.shown(layout_.source), table_.shown(layout_.target)));
    table_.refuse(are_times ? "the numbers after the ends look like Unix times"
                            : "no header says which column holds the lengths",
                  readings);
  }

  bool holds_both_ends(std::size_t column) const {
    return std::ranges::all_of(
        table_.rows, [&](const Row& row) { return joined_ends(row[column]).has_value(); });
  }

  void take(std::size_t source, std::size_t target) {
    layout_.source = source;
    layout_.target = target;
    // The places go with the ends in the order of the columns.
    if (layout_.places &&
        (source < target) != (layout_.places->first.x < layout_.places->second.x) &&
        !layout_.ends_are_places && std::ranges::count(pairs_, source, &NamedPair::source) == 0)
      std::swap(layout_.places->first, layout_.places->second);
  }

  const Table& table_;
  const GraphSource& source_;
  bool says_edges_;
  std::vector<std::string> names_;
  std::vector<NamedPair> pairs_;
  TableLayout layout_;
};

}  // namespace

TableLayout layout_of(const Table& table, const GraphSource& source) {
  return LayoutFinder(table, source).find();
}

std::string_view konect_kind(const Table& table) {
  std::string_view first = table.comments.empty() ? std::string_view() : table.comments[0].text;
  const std::string_view kind = take_word(first);
  return is_one_of(kind, {"sym", "asym", "bip"}) ? kind : "";
}

std::optional<std::pair<std::string_view, std::string_view>> joined_ends(std::string_view field) {
  const std::size_t open = field.find(" (");
  const std::size_t close = field.find(") ", open);
  // With a second pair of brackets, either may be the relation.
  if (close == field.npos || field.find(") ", close + 1) != field.npos) return std::nullopt;
  return std::pair(field.substr(0, open), field.substr(close + 2));
}

}  // namespace lockstep::detail
