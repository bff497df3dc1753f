// SteinLib's STP: sections from "SECTION name" to "END", of which Graph has "Nodes n", "Edges m"
// and "E u v w". Comments, terminals and coordinates become attributes.
#include <fmt/format.h>

#include "lockstep/graph/io/formats/parsers.hpp"
#include "lockstep/graph/io/tokens.hpp"

namespace lockstep::detail {
namespace {

class SteinlibParser {
 public:
  explicit SteinlibParser(GraphInput& input) : input_(input) {}

  void parse() {
    for (std::string_view line; input_.next_line(line);) {
      const std::string keyword = lower_case(take_word(line));
      if (keyword.empty() || keyword[0] == '#') continue;
      if (keyword == "eof") break;
      if (keyword == "section") {
        section_ = lower_case(trim(line));
      } else if (keyword == "end") {
        section_.clear();
      } else if (section_ == "graph") {
        read_graph_line(keyword, line);
      } else {
        read_attribute_line(keyword, line);
      }
    }
    if (!has_vertices_) {
      input_.fail_at(
          0, "there is no 'SECTION Graph' with 'Nodes'; if this is not SteinLib, pass --format");
    }
    if (declared_edges_) input_.check_count(*declared_edges_, edges_, "edges");
    if (section_ == "graph") input_.fail("the file is cut short: the graph's section has no END");
  }

 private:
  void read_graph_line(std::string_view keyword, std::string_view rest) {
    if (keyword == "nodes") {
      if (has_vertices_) input_.fail("a second 'Nodes' line; a file holds one graph");
      input_.declare_vertices(take_word(rest));
      has_vertices_ = true;
    } else if (keyword == "edges" || keyword == "arcs") {
      const std::uint64_t count = input_.count(take_word(rest), "the number of edges");
      declared_edges_ = declared_edges_.value_or(0) + count;
      if (keyword == "arcs" && count > 0) expect_arcs();
    } else if (keyword == "e" || keyword == "a") {
      if (!has_vertices_) input_.fail("expected 'Nodes' before any edges");
      if (keyword == "a") expect_arcs();
      const VertexId source = input_.numbered_vertex(take_word(rest));
      const VertexId target = input_.numbered_vertex(take_word(rest));
      const std::string_view text = take_word(rest);
      if (edges_++ == 0) has_weights_ = !text.empty();
      if (!has_weights_ && !text.empty() && !input_.source().unweighted)
        input_.fail("this edge has a weight and the first has none; --unweighted ignores weights");
      const double weight = has_weights_ ? input_.weight(text) : 1;
      keyword == "a" ? input_.add_arc(source, target, weight)
                     : input_.add_edge(source, target, weight);
    } else if (keyword != "obstacles") {
      input_.fail(fmt::format("{} does not belong in the graph's section", excerpt(keyword)));
    }
  }

  void expect_arcs() {
    if (edges_ > 0 && !input_.directed() && input_.source().direction == Direction::as_given)
      input_.fail("arcs follow edges; pass --directed or --undirected");
    input_.declare_directed();
  }

  void read_attribute_line(const std::string& keyword, std::string_view rest) {
    if (section_.starts_with("comment")) {
      rest = trim(rest);
      if (rest.size() >= 2 && rest.front() == '"' && rest.back() == '"')
        rest = rest.substr(1, rest.size() - 2);
      input_.set_graph_attribute({keyword, std::string(rest), AttributeType::text});
    } else if (section_ == "terminals" && is_one_of(keyword, {"t", "tp"})) {
      const VertexId vertex = input_.numbered_vertex(take_word(rest));
      input_.set_vertex_attribute(vertex, {"terminal", "true", AttributeType::boolean});
      if (keyword == "tp") input_.set_vertex_attribute(vertex, {"prize", std::string(trim(rest))});
    } else if (section_ == "coordinates" && is_one_of(keyword, {"dd", "ddd"})) {
      const VertexId vertex = input_.numbered_vertex(take_word(rest));
      for (const char axis : std::string_view("xyz", keyword.size()))
        input_.set_vertex_attribute(vertex, {{axis}, std::string(take_word(rest))});
    }
  }

  GraphInput& input_;
  std::string section_;
  bool has_vertices_ = false;
  bool has_weights_ = false;
  std::optional<std::uint64_t> declared_edges_;
  std::uint64_t edges_ = 0;
};

}  // namespace

void parse_steinlib(GraphInput& input) {
  input.refuse_weight_key("SteinLib");
  SteinlibParser(input).parse();
}

}  // namespace lockstep::detail
