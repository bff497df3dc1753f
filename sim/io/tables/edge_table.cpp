// Edge lists, CSV and TSV: one edge to a row, laid out as detect_table_layout finds.
#include "lockstep/sim/io/tables/edge_table.hpp"

#include <fmt/format.h>

#include <utility>

#include "lockstep/sim/io/csv.hpp"
#include "lockstep/sim/io/input/weight_attribute.hpp"
#include "lockstep/sim/io/limits.hpp"
#include "lockstep/sim/io/tables/split_record.hpp"
#include "lockstep/sim/io/tables/table_layout.hpp"
#include "lockstep/sim/io/tokens.hpp"

namespace lockstep::detail {
namespace {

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

TableLayout layout_of(GraphInput& input) {
  const std::string_view start = input.sample();
  TableSample sample(input.path(), start, input.sample_is_all());
  TableLayout layout = detect_table_layout(sample, input.source());
  for (const auto& [line, message] : sample.warnings()) input.warn_at(line, message);
  return layout;
}

class EdgeTableParser {
 public:
  explicit EdgeTableParser(GraphInput& input)
      : input_(input), layout_(layout_of(input)), splitter_(layout_.separator), weights_(input) {
    input_.describe_columns(layout_.description);
    if (layout_.separator == ';') input_.expect_decimal_comma();
    for (std::size_t column = 0; column < layout_.names.size(); ++column) {
      const std::string_view name = without_formula_guard(layout_.names[column]);
      if (column == layout_.weight_column) {
        input_.declare_weighted();
        if (!parse_unsigned(name)) input_.name_weights(name, AttributeType::real);
      } else if (!layout_.ends.holds(column) && !name.empty() &&
                 input_.keeps_edge_attribute(name)) {
        attribute_columns_.emplace_back(column, name);
      }
    }
    if (const std::string& key = input_.source().cost_key;
        layout_.cost_column && parse_unsigned(key))
      attribute_columns_.emplace_back(*layout_.cost_column, key);
  }

  void parse() {
    const bool plain_rows = layout_.ends == EndColumns{} && !layout_.two_mode &&
                            attribute_columns_.empty() &&
                            layout_.columns == (layout_.weight_column ? 3 : 2);
    for (std::string_view line; input_.next_line(line);) {
      if (input_.line() <= layout_.last_heading_line) continue;
      if (plain_rows && rows_ > 0 && queue_plain_row(line)) continue;
      add_queued_rows();
      if (is_comment_line(line) && !is_row_despite_mark(line)) continue;
      if (layout_.has_header && line == layout_.header_text) {
        input_.warn("skipped a repeat of the header");
        continue;
      }
      const bool spare_tab = line.starts_with('\t') || line.find("\t\t") != line.npos;
      split_record(input_, line, splitter_, record_);
      const auto& fields = splitter_.fields();
      if (fields.empty()) continue;
      if (layout_.separator == ' ' && spare_tab && fields.size() < layout_.columns) {
        input_.fail("this row is short, and its tabs suggest an empty field");
      }
      add_row(fields);
    }
    add_queued_rows();
    weights_.finish();
    check_counts();
    doubt_first_row();
  }

 private:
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
      if (at == end || (*at != layout_.separator && (layout_.separator != ' ' || *at != '\t')))
        return false;
      return ++at != end;
    };
    std::uint64_t source = 0;
    std::uint64_t target = 0;
    if (!take_number(source) || !take_separator() || !take_number(target)) return false;
    const auto is_decimal = [](char c) { return is_digit(c) || c == '.'; };
    if (layout_.weight_column ? !take_separator() || !std::all_of(at, end, is_decimal) : at != end)
      return false;
    queued_.push_back({source, target, at == end ? 1 : input_.weight({at, end})});
    if (queued_.size() == most_queued_rows) add_queued_rows();
    ++rows_;
    return true;
  }

  /// Looking a name up misses the cache. With no parsing between them, the misses overlap.
  void add_queued_rows() {
    for (const PlainRow& row : queued_) {
      const VertexId source = input_.named_vertex(row.source);
      input_.add_arc(source, input_.named_vertex(row.target), row.weight);
    }
    queued_.clear();
  }

  /// "#tag,b" may be a comment or an edge. CSV has no comments below its header; edge lists do.
  bool is_row_despite_mark(std::string_view line) {
    if (splitter_.split(line) != FieldSplitter::Outcome::complete) return false;
    const auto& fields = splitter_.fields();
    if (fields.size() != layout_.columns || fields[0].size() < 2 || is_blank(fields[0][1]))
      return false;
    if (rows_ == 0 && !layout_.has_header && !parse_real(fields.back()))
      return false;  // A caption.
    const bool is_row = layout_.has_header && layout_.separator != ' ';
    if (!std::exchange(warned_of_mark_, true)) {
      input_.warn(fmt::format(
          fmt::runtime(
              is_row
                  ? "{} is read as an edge, as are rows like it; delete them if they are comments"
                  : "{} is skipped as a comment, as are lines like it; put the name in quotes if "
                    "it is one"),
          excerpt(line)));
    }
    return is_row;
  }

  void add_row(const std::vector<std::string_view>& fields) {
    check_width(fields);
    const auto [source_name, target_name] = end_names(fields);
    const VertexId source = vertex(source_name, "L");
    const VertexId target = vertex(target_name, "R");
    const WeightedEdge edge{source, target,
                            layout_.has_dictionaries ? read_dictionary(fields) : weight(fields)};
    input_.add_arc(source, target, edge.weight);
    for (const auto& [column, name] : attribute_columns_) {
      if (column < fields.size() && !fields[column].empty())
        input_.set_edge_attribute(row(), name, without_formula_guard(fields[column]));
    }
    if (!attribute_columns_.empty() ||
        (layout_.has_dictionaries && input_.source().keep_attributes))
      input_.place_edge_row(row(), edge, true);
    if (rows_++ == 0 && !layout_.has_header) {
      first_row_ = {input_.line(), parse_unsigned(fields[0]), parse_unsigned(fields[1]),
                    !layout_.weight_column && !parse_real(fields[0]) && !parse_real(fields[1])};
    } else if (std::min(source, target) <= 1) {  // The first row's names have the IDs 0 and 1.
      first_row_.could_be_header = false;
    }
  }

  GraphInput::Row row() const { return static_cast<GraphInput::Row>(rows_); }

  std::pair<std::string_view, std::string_view> end_names(
      const std::vector<std::string_view>& fields) const {
    const auto [source, target] = layout_.ends;
    if (source != target) return {fields[source], fields[target]};
    if (const auto both = joined_ends(fields[source])) return *both;
    input_.fail(
        fmt::format("expected both ends, as in 'a (pp) b', found {}", excerpt(fields[source])));
  }

  void check_width(const std::vector<std::string_view>& fields) {
    if (fields.size() <= std::max(layout_.ends.source, layout_.ends.target)) {
      input_.fail(
          fmt::format("an edge needs two vertices, but this row ends after {}; if the file "
                      "is not an edge list, pass --format",
                      excerpt(fields.back())));
    }
    if (fields.size() <= layout_.columns) return;
    const std::string mismatch =
        fmt::format("this row has {} fields and the {} has {}", fields.size(),
                    layout_.has_header ? "header" : "first", layout_.columns);
    if (layout_.has_header)
      input_.fail(mismatch + "; put a field that holds the separator in quotes");
    // Among blanks, a word too many may be half of a name, and then the ends are wrong too.
    const auto is_word = [](std::string_view field) {
      return !is_number(field) && !field.starts_with('{');
    };
    if (layout_.separator == ' ' && layout_.ends == EndColumns{} &&
        input_.source().source_key.empty() &&
        std::any_of(fields.begin() + 2, fields.end(), is_word)) {
      input_.fail(mismatch + "; put names with blanks in quotes");
    }
    if (!input_.source().unweighted) {
      input_.fail(mismatch +
                  "; put names with blanks in quotes, pass --format adjlist if each row lists a "
                  "vertex's neighbours, or --unweighted to read only the ends");
    }
    if (!std::exchange(warned_of_width_, true)) input_.warn(mismatch + "; only the ends are read");
  }

  VertexId vertex(std::string_view field, std::string_view side) {
    if (layout_.has_float_ids && is_float_id(field)) field.remove_suffix(2);
    if (layout_.two_mode) return input_.named_vertex(std::string(side).append(field));
    return input_.named_vertex(without_formula_guard(field));
  }

  double weight(const std::vector<std::string_view>& fields) {
    if (!layout_.weight_column) return 1;
    return input_.weight(
        *layout_.weight_column < fields.size() ? trim(fields[*layout_.weight_column]) : "");
  }

  /// Keeps the entries as attributes, and returns the weight among them.
  double read_dictionary(const std::vector<std::string_view>& fields) {
    const auto attributes = parse_dictionary(fields.size() > 2 ? fields[2] : "{}");
    if (!attributes && input_.source().unweighted) return 1;
    if (!attributes) {
      input_.fail(fmt::format(
          "expected attributes such as {{'weight': 2}}, found {}; --unweighted ignores them",
          excerpt(fields[2])));
    }
    const auto [weight, of_weight] = weights_.weight_of(*attributes);
    for (const Attribute& attribute : *attributes) {
      if (&attribute != of_weight) input_.set_edge_attribute(row(), attribute.key, attribute.value);
    }
    return weight;
  }

  void check_counts() {
    // Comments outlive edits, so a lower count alone does not show that the file is cut short.
    if (const auto declared = layout_.declared_edges; declared && *declared != rows_) {
      if (!input_.at_line_start() && *declared != 2 * rows_)
        return input_.check_count(*declared, rows_, "edges");
      input_.warn_at(
          0, fmt::format("the header declares {} edges, but there are {}", *declared, rows_));
    }
    input_.refuse_if_empty();
  }

  void doubt_first_row() {
    if (rows_ > 1 && first_row_.could_be_header) {
      input_.warn_at(first_row_.line,
                     "read as an edge, though its names never recur; if it is a title or header, "
                     "put # before it");
    }
    const std::uint64_t vertices = input_.named_vertex_count();
    if (rows_ > 2 && first_row_.second == rows_ - 1 && first_row_.first <= vertices &&
        first_row_.first >= vertices - std::min<std::uint64_t>(vertices, 2) &&
        first_row_.first > 2U) {
      input_.warn_at(first_row_.line,
                     "read as an edge, though it could be the counts of vertices "
                     "and edges; if so, put # before it, or pass --format metis");
    }
  }

  static constexpr std::size_t most_queued_rows = 256;

  struct PlainRow {
    std::uint64_t source = 0;
    std::uint64_t target = 0;
    double weight = 1;
  };

  struct FirstRow {
    std::uint64_t line = 0;
    std::optional<std::uint64_t> first;
    std::optional<std::uint64_t> second;
    bool could_be_header = false;
  };

  GraphInput& input_;
  const TableLayout layout_;
  FieldSplitter splitter_;
  WeightAttribute weights_;
  std::vector<std::pair<std::size_t, std::string_view>> attribute_columns_;
  std::string record_;
  std::vector<PlainRow> queued_;
  std::uint64_t rows_ = 0;
  FirstRow first_row_;
  bool warned_of_mark_ = false;
  bool warned_of_width_ = false;
};

}  // namespace

void parse_edge_table(GraphInput& input) { EdgeTableParser(input).parse(); }

}  // namespace lockstep::detail
