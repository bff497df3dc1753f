// Edge lists, CSV and TSV: one edge to a row, laid out as layout_of finds.
#include "lockstep/graph/io/tables/edge_table.hpp"

#include <fmt/format.h>

#include <charconv>
#include <unordered_map>
#include <utility>

#include "lockstep/graph/io/input/edge_store.hpp"
#include "lockstep/graph/io/tables/doubts.hpp"
#include "lockstep/graph/io/tables/table_layout.hpp"
#include "lockstep/graph/io/tables/vertex_rows.hpp"
#include "lockstep/graph/io/tokens.hpp"

namespace lockstep::detail {
namespace {

using TextPair = std::pair<std::string, std::string>;

std::string_view without_python_quotes(std::string_view text) {
  text = trim(text);
  if (text.starts_with("np.") && text.ends_with(')') && contains(text, '(')) {  // np.float64(2.5)
    text.remove_prefix(text.find('(') + 1);
    text.remove_suffix(1);
  }
  const bool quoted =
      text.size() >= 2 && contains("'\"", text.front()) && text.back() == text.front();
  return quoted ? text.substr(1, text.size() - 2) : text;
}

/// The outermost entries of a Python dictionary, or nothing if it is not one.
std::optional<std::vector<Attribute>> parse_dictionary(std::string_view text) {
  if (!text.starts_with('{') || !text.ends_with('}')) return std::nullopt;
  std::vector<Attribute> entries;
  std::size_t begin = 1;
  std::size_t colon = 0;
  int depth = 0;
  char quote = 0;
  for (std::size_t at = 1; at < text.size(); ++at) {
    const char c = text[at];
    if (quote != 0) {
      if (c == '\\') ++at;
      if (c == quote) quote = 0;
    } else if (c == '\'' || c == '"') {
      quote = c;
    } else if (depth == 0 && (c == ',' || at + 1 == text.size())) {
      if (colon >= begin) {
        entries.push_back(
            {std::string(without_python_quotes(text.substr(begin, colon - begin))),
             std::string(without_python_quotes(text.substr(colon + 1, at - colon - 1)))});
      }
      begin = at + 1;
    } else if (depth == 0 && c == ':') {
      colon = at;
    } else {
      depth += contains("{[(", c) ? 1 : contains("}])", c) ? -1 : 0;
    }
  }
  if (begin != text.size()) return std::nullopt;
  return entries;
}

/// What KONECT and SNAP say of the number of rows, in their comments.
std::optional<std::uint64_t> commented_count(const Table& table) {
  for (const Line& comment : table.comments) {
    std::string_view rest = comment.text;
    const std::string_view first = take_word(rest);
    const std::string_view second = take_word(rest);
    if (!konect_kind(table).empty() && parse_unsigned(second)) return parse_unsigned(first);
    if (first == "Nodes:" && take_word(rest) == "Edges:") return parse_unsigned(take_word(rest));
  }
  return std::nullopt;
}

class EdgeTableParser {
 public:
  explicit EdgeTableParser(GraphInput& input)
      : input_(input),
        source_(input.source()),
        table_(input, source_),
        layout_(layout_of(table_, source_)),
        row_(input, table_),
        store_(input),
        is_two_mode_(konect_kind(table_) == "bip"),
        weight_(layout_.weight) {
    table_.width = std::max<std::size_t>(table_.width, 2);
    const auto cost = table_.find(source_.cost_key);
    for (std::size_t column = 0; column < table_.width; ++column) {
      const std::string_view name =
          table_.is_named() ? without_formula_guard(table_.header[column]) : "";
      const bool is_numbered_cost = column == cost && name.empty();
      if (layout_.is_end(column) || (name.empty() && !is_numbered_cost)) continue;
      columns_.push_back(column);
      attributes_.push_back({std::string(is_numbered_cost ? source_.cost_key : name), ""});
      if (column == cost) cost_ = attributes_.size() - 1;
    }
    // A table with nothing but ends and weights need not be held.
    if (columns_.size() == 1 && (weight_ == columns_[0] || is_only_weight(attributes_[0].key))) {
      weight_ = columns_[0];
      columns_.clear();
      attributes_.clear();
    }
    if (weight_) input_.declare_weighted();
    if (weight_ && table_.is_named())
      input_.name_weights(without_formula_guard(table_.header[*weight_]), AttributeType::real);
    is_held_ = !columns_.empty() || layout_.has_dictionaries;
    learn_decimal_mark();
  }

  void parse() {
    const bool plain_rows = layout_.source == 0 && layout_.target == 1 && !is_two_mode_ &&
                            !is_held_ && !source_.keep_lines && weight_.value_or(2) == 2 &&
                            table_.width == (weight_ ? 3 : 2);
    if (konect_kind(table_) == "asym" ||
        (!table_.comments.empty() && trim(table_.comments[0].text) == directed_comment))
      input_.require_direction(table_.comments[0].number,
                               "this comment says that the rows are arcs");
    input_.leave_direction_open();
    input_.doubt_names(!table_.is_named() && source_.format == "auto");
    for (std::string_view line; input_.next_line(line);) {
      if (plain_rows && rows_ > 0 && queue_plain_row(line)) continue;
      add_queued_rows();
      if (row_.split(line)) add_row();
    }
    add_queued_rows();
    // SNAP counts some edges from both ends.
    if (const auto count = table_.declared_rows ? table_.declared_rows : commented_count(table_);
        count && *count != 2 * rows_)
      input_.check_count(*count, rows_, "edges");
    input_.refuse_if_empty();
    doubt_first_row();
    if (is_held_) store_.pass_on_as_rows();
    describe_columns();
  }

 private:
  bool is_only_weight(const std::string& name) const {
    return !source_.unweighted && !weight_ && !cost_ && !table_.rows.empty() &&
           (role_of(name) == Role::weight || names_a_length(name)) &&
           table_.is_numeric(columns_[0]) && !is_unix_time(table_.rows[0][columns_[0]]);
  }

  void learn_decimal_mark() {
    if (table_.separator == ';') input_.numbers().expect_comma();
    for (std::size_t column = 0; column < table_.width; ++column) {
      const Role role = role_of(table_.header[column]);
      if (weight_ ? column != weight_
                  : role != Role::weight && role != Role::length && role != Role::cost)
        continue;
      for (const Row& row : table_.rows) input_.numbers().learn_from(row[column]);
    }
  }

  /// The fast path, for a line that is two plain integers, perhaps a plain weight, and nothing
  /// else.
  bool queue_plain_row(std::string_view line) {
    const char* at = line.data();
    const char* const end = at + line.size();
    const auto take_number = [&](std::uint64_t& number) {
      const char* const begin = at;
      for (; at != end && is_digit(*at); ++at) number = 10 * number + (*at - '0');
      return at - begin == 1 || (at - begin > 1 && at - begin < 20 && *begin != '0');
    };
    const auto take_separator = [&] {
      if (at == end || (*at != table_.separator && (table_.separator != ' ' || *at != '\t')))
        return false;
      return ++at != end;
    };
    std::uint64_t source = 0;
    std::uint64_t target = 0;
    if (!take_number(source) || !take_separator() || !take_number(target)) return false;
    double weight = 1;
    if (weight_) {
      if (!take_separator() || !is_digit(*at)) return false;
      const auto [stop, error] = std::from_chars(at, end, weight);
      const bool reads_points = input_.numbers().has_decimal_point();
      if (error != std::errc() || (!reads_points && contains({at, end}, '.'))) return false;
      at = stop;
    }
    if (at != end) return false;
    queued_.push_back({source, target, weight});
    if (queued_.size() == most_queued_rows) add_queued_rows();
    ++rows_;
    return true;
  }

  /// Looking a name up misses the cache. With no parsing between them, the misses overlap.
  void add_queued_rows() {
    for (const PlainRow& row : queued_) {
      const VertexId source = input_.named_vertex(row.source);
      const VertexId target = input_.named_vertex(row.target);
      first_row_recurs_ |= std::min(source, target) < first_row_vertices_;
      input_.add_arc(source, target, row.weight);
    }
    queued_.clear();
  }

  void add_row() {
    ++rows_;
    const auto ends = end_names();
    if (!ends) {
      return input_.drop_or_refuse(input_.line(),
                                   fmt::format("the row {} lacks an end", excerpt(row_.text())),
                                   "complete it, put a name such as NA or Total in quotes");
    }
    if (weight_ && is_missing_value(row_[*weight_])) {
      if (ends->first == ends->second) return;  // A loop is dropped whatever its length.
      return input_.drop_or_refuse(input_.line(),
                                   fmt::format("the row {} has no weight", excerpt(row_.text())),
                                   "give it one, pass --unweighted to count hops");
    }
    const Edge edge{vertex(ends->first, "L"), vertex(ends->second, "R")};
    // The first row's names have the lowest IDs.
    if (rows_ == 1) first_row_vertices_ = input_.named_vertex_count();
    first_row_recurs_ |= rows_ > 1 && std::min(edge.source, edge.target) < first_row_vertices_;
    if (layout_.places) {
      place(edge.source, layout_.places->first);
      place(edge.target, layout_.places->second);
    }
    const double weight = weight_ ? input_.weight(trim(row_[*weight_])) : 1;
    if (!is_held_) return input_.add_arc(edge.source, edge.target, weight);
    read_attributes();
    if (!weight_) return store_.hold_and_weigh(edge, false, attributes_);
    const auto own =
        static_cast<std::size_t>(std::ranges::find(columns_, *weight_) - columns_.begin());
    store_.hold({edge.source, edge.target, weight}, false, attributes_,
                own < columns_.size() ? &attributes_[own] : nullptr);
  }

  std::optional<std::pair<std::string_view, std::string_view>> end_names() {
    if (layout_.places && layout_.ends_are_places) {
      const auto source = coordinates(layout_.places->first);
      const auto target = coordinates(layout_.places->second);
      if (!source || !target) return std::nullopt;
      place_names_ = {source->first + ' ' + source->second, target->first + ' ' + target->second};
      return place_names_;
    }
    if (layout_.source == layout_.target) return joined_ends(row_[layout_.source]);
    const auto source = row_.name(layout_.source, source_.spelling);
    const auto target = row_.name(layout_.target, source_.spelling);
    return source && target ? std::optional(std::pair(*source, *target)) : std::nullopt;
  }

  VertexId vertex(std::string_view name, std::string_view side) {
    // KONECT's bipartite graphs number each side from 1.
    return is_two_mode_ ? input_.named_vertex(std::string(side).append(name))
                        : input_.named_vertex(name);
  }

  std::optional<TextPair> coordinates(const Axes& axes) {
    const auto read = [&](std::string_view cell) {
      if (axes.in_degrees) input_.numbers().learn_from(std::string(cell) + '0');  // No thousands.
      return coordinate_in(cell, input_.numbers(), input_);
    };
    const auto x = read(row_[axes.x]);
    const auto y = read(row_[axes.y]);
    return x && y ? std::optional(TextPair(*x, *y)) : std::nullopt;
  }

  void place(VertexId vertex, const Axes& axes) {
    const bool is_needed = source_.lengths_from != LengthsFrom::none;
    if (!is_needed && !(is_number(row_[axes.x]) && is_number(row_[axes.y]))) return;
    const auto point = coordinates(axes);
    if (!point) return;
    const auto [known, is_new] = places_.emplace(vertex, *point);
    if (is_needed && known->second != *point)
      input_.fail(
          "an end of this edge is at another place than in an earlier row; give each vertex one "
          "place");
    if (!is_new) return;
    input_.set_vertex_attribute(
        vertex, {axes.in_degrees ? "longitude" : "x", point->first, AttributeType::real});
    input_.set_vertex_attribute(
        vertex, {axes.in_degrees ? "latitude" : "y", point->second, AttributeType::real});
  }

  void read_attributes() {
    if (layout_.has_dictionaries) {
      auto entries = parse_dictionary(row_.size() > 2 ? row_[2] : "{}");
      if (!entries && !source_.unweighted) {
        input_.fail(fmt::format(
            "expected attributes such as {{'weight': 2}}, found {}; --unweighted ignores them",
            excerpt(row_[2])));
      }
      attributes_ = std::move(entries).value_or(std::vector<Attribute>());
      return;
    }
    for (std::size_t at = 0; at < columns_.size(); ++at)
      attributes_[at].value = without_formula_guard(row_[columns_[at]]);
    if (const auto cost = cost_ ? input_.numbers().read(attributes_[*cost_].value) : std::nullopt)
      attributes_[*cost_].value = fmt::format("{}", *cost);
  }

  /// Only the whole file shows that a first row is unlike the others.
  void doubt_first_row() const {
    if (!table_.header.fields.empty() || source_.header != Header::unstated ||
        first_row_vertices_ == 0 || rows_ < 2 || table_.rows.empty())
      return;
    const Row& first = table_.rows[0];
    // A year may head a column.
    const double weight = weight_ ? parse_real_or_comma(first[*weight_]).value_or(0) : 0;
    const bool has_plain_weight = weight_ && (weight < 1900 || weight > 2100);
    // The names in a spanner's file are checked against its graph's.
    if (!first_row_recurs_ && !source_.may_be_empty && !is_number(first[layout_.source]) &&
        !is_number(first[layout_.target]) && !has_plain_weight && !layout_.has_dictionaries)
      refuse_for_first_row(table_, "the names in the first row never recur, so it may be a header");
    const std::uint64_t vertices = input_.named_vertex_count();
    const std::uint64_t stated = parse_unsigned(first[0]).value_or(0);
    const bool counts_edges = table_.width == 2
                                  ? parse_unsigned(first[1]) == rows_ - 1
                                  : first[0] == first[1] && parse_unsigned(first[2]) == rows_ - 1;
    if (counts_edges && rows_ > 2 && stated > 2 && stated + 2 >= vertices && !source_.may_be_empty)
      refuse_for_first_row(table_, "the first row may be the numbers of vertices and edges");
  }

  void describe_columns() {
    if (table_.rows.empty()) return;
    const auto end = [&](std::size_t column, std::size_t y) {
      return table_.shown(column) + (layout_.ends_are_places ? " with " + table_.shown(y) : "");
    };
    const auto [from, to] = layout_.places.value_or(std::pair<Axes, Axes>());
    std::string text =
        fmt::format("source {}, target {}", end(layout_.source, from.y), end(layout_.target, to.y));
    const std::string& chosen = store_.weights().chosen();
    if (weight_ || !chosen.empty())
      text += ", weight " + (weight_ ? table_.shown(*weight_) : excerpt(chosen));
    if (is_two_mode_) text += "; the two sides are named L1, L2, ... and R1, R2, ...";
    input_.describe_columns(std::move(text));
  }

  static constexpr std::size_t most_queued_rows = 256;

  struct PlainRow {
    std::uint64_t source = 0;
    std::uint64_t target = 0;
    double weight = 1;
  };

  GraphInput& input_;
  const GraphSource& source_;
  Table table_;
  const TableLayout layout_;
  RowSplitter row_;
  EdgeStore store_;
  bool is_two_mode_;
  std::optional<std::size_t> weight_;
  std::vector<std::size_t> columns_;   // Those that give attributes.
  std::vector<Attribute> attributes_;  // Of the current row.
  std::optional<std::size_t> cost_;    // Its place among them.
  bool is_held_ = false;
  TextPair place_names_;
  std::unordered_map<VertexId, TextPair> places_;
  std::vector<PlainRow> queued_;
  std::uint64_t rows_ = 0;
  VertexId first_row_vertices_ = 0;
  bool first_row_recurs_ = false;
};

}  // namespace

void parse_edge_table(GraphInput& input) { EdgeTableParser(input).parse(); }

}  // namespace lockstep::detail
