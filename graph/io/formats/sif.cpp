// Cytoscape's SIF: "vertex relation vertex vertex ...", or a vertex alone. Tabs part the fields if
// the file has any, and blanks otherwise.
#include "lockstep/graph/io/formats/parsers.hpp"
#include "lockstep/graph/io/input/edge_store.hpp"
#include "lockstep/graph/io/tokens.hpp"

namespace lockstep::detail {

void parse_sif(GraphInput& input) {
  input.refuse_weight_key("SIF");
  const bool by_tabs = contains(input.sample(), '\t');
  const auto take_field = [by_tabs](std::string_view& rest) {
    if (!by_tabs) return take_word(rest);
    rest = trim(rest);
    const std::string_view field = rest.substr(0, rest.find('\t'));
    rest.remove_prefix(field.size());
    return trim(field);
  };
  EdgeStore edges(input);
  std::vector<Attribute> relation{{"interaction", "", AttributeType::text}};
  for (std::string_view line; input.next_line(line);) {
    if (trim(line).empty() || line.starts_with('#')) continue;
    const VertexId source = input.named_vertex(take_field(line));
    relation[0].value = take_field(line);
    if (!relation[0].value.empty() && trim(line).empty()) {
      input.fail(
          "a SIF row is a vertex, a relation and more vertices; if the rows are pairs of "
          "vertices, pass --format edgelist");
    }
    for (auto name = take_field(line); !name.empty(); name = take_field(line))
      edges.hold({source, input.named_vertex(name)}, input.directed(), relation);
  }
  input.refuse_if_empty();
  edges.pass_on(false);
}

}  // namespace lockstep::detail
