// Pajek: "*Vertices n", then sections of arcs, edges, adjacency lists or a matrix. The number of a
// vertex is its name, since labels repeat.
#include <fmt/format.h>

#include "lockstep/graph/io/formats/parsers.hpp"
#include "lockstep/graph/io/input/edge_store.hpp"
#include "lockstep/graph/io/tokens.hpp"

namespace lockstep::detail {
namespace {

enum class Section {
  title,
  network,
  vertices,
  arcs,
  edges,
  arc_lists,
  edge_lists,
  matrix,
  vertex_data,
  unknown
};

Section section_named(std::string_view keyword) {
  const std::string name = lower_case(keyword.substr(0, keyword.find(':')));
  if (name == "*network") return Section::network;
  if (name == "*vertices") return Section::vertices;
  if (name == "*arcs") return Section::arcs;
  if (name == "*edges") return Section::edges;
  if (name == "*arcslist") return Section::arc_lists;
  if (name == "*edgeslist") return Section::edge_lists;
  if (name == "*matrix") return Section::matrix;
  if (is_one_of(name, {"*partition", "*vector", "*permutation", "*cluster", "*hierarchy"}))
    return Section::vertex_data;
  return Section::unknown;
}

bool holds_arcs(Section section, bool two_mode) {
  return section == Section::arcs || section == Section::arc_lists ||
         (section == Section::matrix && !two_mode);
}

bool next_content_line(TextReader& reader, std::string_view& line) {
  while (reader.next_line(line)) {
    line = trim(line);
    if (!line.empty() && line[0] != '%' && line[0] != '#' && !line.starts_with("/*")) return true;
  }
  return false;
}

/// A word, or text in quotes.
std::string_view take_pajek_word(std::string_view& line) {
  line = trim(line);
  const std::size_t close = line.starts_with('"') ? line.find('"', 1) : line.npos;
  if (close == line.npos) return take_word(line);
  const std::string_view text = line.substr(1, close - 1);
  line.remove_prefix(close + 1);
  return text;
}

/// The "key value" pairs at the end of a line, up to a time such as [1-3] or a comment.
void append_pajek_pairs(std::string_view line, std::vector<Attribute>& attributes) {
  for (auto key = take_pajek_word(line); !key.empty() && is_letter(key[0]) && !trim(line).empty();
       key = take_pajek_word(line)) {
    attributes.push_back({std::string(key), std::string(take_pajek_word(line))});
  }
}

class PajekParser {
 public:
  explicit PajekParser(GraphInput& input) : input_(input), edges_(input) {}

  void parse() {
    for (std::string_view line; next_content_line(input_, line);) {
      if (line[0] != '*') {
        read_row(line);
      } else {
        begin_section(line);
      }
    }
    if (!vertices_)
      input_.fail_at(0, "there is no '*Vertices' line; if this is not Pajek, pass --format");
    end_section();
    if (section_ == Section::vertices && items_ > 0)
      input_.check_count(*vertices_, items_, "vertices");
    if (!has_edge_section_)
      input_.fail("the file is cut short: there is no '*Edges' or '*Arcs' line");
    edges_.pass_on(false);
  }

 private:
  void begin_section(std::string_view line) {
    const std::string_view keyword = take_word(line);
    const Section next = section_named(keyword);
    if (next == Section::vertices && section_ == Section::vertex_data) return;
    if (vertices_ && (next == Section::network || next == Section::vertices))
      input_.refuse_second_graph();
    if (next == Section::unknown) {
      if (section_ == Section::title) return;
      input_.fail(fmt::format("unknown Pajek section {}", excerpt(keyword)));
    }
    end_section();
    section_ = next;
    items_ = 0;
    if (next == Section::vertices) {
      vertices_ = input_.declare_vertices(take_word(line));
      first_mode_ = parse_unsigned(take_word(line)).value_or(0);
      if (first_mode_ > *vertices_)
        input_.fail("the first mode has more vertices than the network");
    } else if (next != Section::network && next != Section::vertex_data) {
      if (!vertices_) input_.fail("expected '*Vertices' before any edges");
      has_edge_section_ = true;
    }
  }

  void end_section() {
    if (section_ == Section::matrix && items_ > 0)
      input_.check_count(matrix_rows() * matrix_columns(), items_, "matrix entries");
  }

  void read_row(std::string_view line) {
    switch (section_) {
      case Section::vertices:
        return read_vertex(line);
      case Section::arcs:
      case Section::edges:
        return read_edge(line);
      case Section::arc_lists:
      case Section::edge_lists:
        return read_list(line);
      case Section::matrix:
        return read_matrix_entries(line);
      default:
        return;
    }
  }

  /// As in: 1 "label" 0.1 0.2 0.5 box ic Red
  void read_vertex(std::string_view line) {
    const VertexId vertex = input_.numbered_vertex(take_word(line));
    ++items_;
    std::vector<Attribute> attributes;
    if (const std::string_view label = take_pajek_word(line); !label.empty())
      attributes.push_back({"label", std::string(label)});
    std::string_view rest = line;
    std::string_view word = take_word(rest);
    for (const char* axis = "xyz"; *axis != 0 && parse_real(word); ++axis) {
      attributes.push_back({{*axis}, std::string(word), AttributeType::real});
      line = rest;
      word = take_word(rest);
    }
    if (is_one_of(word, {"ellipse", "box", "diamond", "triangle", "cross", "empty", "house", "man",
                         "woman"})) {
      attributes.push_back({"shape", std::string(word)});
      line = rest;
    }
    append_pajek_pairs(line, attributes);
    for (const Attribute& attribute : attributes) input_.set_vertex_attribute(vertex, attribute);
  }

  void read_edge(std::string_view line) {
    std::string_view first = take_word(line);
    if (first.ends_with(':')) first = take_word(line);  // The number of a relation.
    const VertexId source = input_.numbered_vertex(first);
    const VertexId target = input_.numbered_vertex(take_word(line));
    // The format makes an absent weight 1. Drawing hints such as "c Blue" and times such as "[1-3]"
    // may follow.
    const std::string_view after_ends = line;
    const std::string_view third = take_word(line);
    const bool is_hint =
        !third.empty() && is_letter(third[0]) && !parse_real(third) && !trim(line).empty();
    const bool has_weight = !third.empty() && !is_hint && third[0] != '[' && third[0] != '%';
    std::vector<Attribute> attributes;
    append_pajek_pairs(has_weight ? line : after_ends, attributes);
    add(source, target, has_weight ? input_.weight(third) : 1, attributes);
  }

  void read_list(std::string_view line) {
    const VertexId source = input_.numbered_vertex(take_word(line));
    for (auto word = take_word(line); !word.empty(); word = take_word(line)) {
      add(source, input_.numbered_vertex(word), 1);
    }
  }

  // A two-mode matrix has a row for each vertex of the first mode and a column for each other.
  std::uint64_t matrix_columns() const { return vertices_.value_or(0) - first_mode_; }
  std::uint64_t matrix_rows() const { return first_mode_ > 0 ? first_mode_ : matrix_columns(); }

  void read_matrix_entries(std::string_view line) {
    for (auto word = take_word(line); !word.empty(); word = take_word(line), ++items_) {
      if (items_ == matrix_rows() * matrix_columns())
        input_.fail("more values than the matrix has places");
      const std::optional<double> value = parse_real_or_comma(word);
      if (!value) input_.fail(fmt::format("expected a matrix entry, found {}", excerpt(word)));
      if (*value == 0) continue;
      // A matrix of zeros and ones has no weights.
      add(static_cast<VertexId>(items_ / matrix_columns()),
          static_cast<VertexId>(first_mode_ + items_ % matrix_columns()),
          word == "1" ? 1 : input_.weight(word));
    }
  }

  /// One arc anywhere turns each edge into two, so the edges wait for the end of the file.
  void add(VertexId source, VertexId target, double weight,
           std::span<const Attribute> attributes = {}) {
    edges_.hold({source, target, weight}, holds_arcs(section_, first_mode_ > 0), attributes);
  }

  GraphInput& input_;
  EdgeStore edges_;
  Section section_ = Section::title;
  std::uint64_t items_ = 0;  // Vertex lines or matrix entries so far in this section.
  std::optional<VertexId> vertices_;
  std::uint64_t first_mode_ = 0;
  bool has_edge_section_ = false;
};

}  // namespace

void parse_pajek(GraphInput& input) {
  input.refuse_weight_key("Pajek");
  PajekParser(input).parse();
}

}  // namespace lockstep::detail
