// GraphML and GEXF.
#include <fmt/format.h>

#include "lockstep/graph/io/tokens.hpp"
#include "lockstep/graph/io/writers/writers.hpp"

namespace lockstep::detail {

void append_xml_text(std::string& out, std::string_view text) {
  for (const char c : text) {
    if (contains("&<>\"\t\n\r", c)) {
      out += fmt::format("&#{};", static_cast<int>(c));
    } else {
      out += c;
    }
  }
}

namespace {

constexpr auto declared_fallbacks = GraphOutput::Fallbacks::declared;
constexpr std::string_view xml_declaration = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";

void append_xml_attribute(std::string& out, std::string_view name, std::string_view text) {
  append_xml_text(out.append(" ").append(name).append("=\""), text);
  out += '"';
}

std::string_view xml_type_name(AttributeType type) {
  constexpr std::string_view names[] = {"boolean", "long", "double", "string"};
  return names[static_cast<int>(type)];
}

/// Java, on which Gephi and yEd run, has one spelling for each real that is not finite.
std::string_view xml_value(const OutputColumn& column, std::string_view value) {
  if (column.type != AttributeType::real || !is_letter(value.back())) return value;
  if (value.find_first_of("aA") != value.npos) return "NaN";
  return value[0] == '-' ? "-Infinity" : "Infinity";
}

/// Ends the open tag of a <key> or an <attribute>, with its default if it has one.
void close_declaration(std::string& out, std::string_view element, const OutputColumn& column) {
  if (column.values == nullptr || !column.values->fallback()) {
    out += "/>\n";
    return;
  }
  append_xml_text(out += "><default>", xml_value(column, column.values->fallback().value_or("")));
  out += fmt::format("</default></{}>\n", element);
}

/// The keys of one scope.
class GraphmlKeys {
 public:
  GraphmlKeys(GraphOutput& output, GraphOutput::Scope scope, std::string_view domain)
      : output_(output), columns_(output.columns(scope)) {
    for (const OutputColumn& column : columns_) {
      const bool is_weight = column.values == nullptr && column.name == "weight";
      ids_.push_back(is_weight ? column.name : fmt::format("{}{}", domain[0], ids_.size()));
      std::string& out = output.text();
      out += fmt::format(R"(  <key id="{}" for="{}")", ids_.back(), domain);
      append_xml_attribute(out, "attr.name", column.name);
      append_xml_attribute(out, "attr.type", xml_type_name(column.type));
      close_declaration(out, "key", column);
    }
  }

  void append_data(std::string& out, OutputItem item) {
    for (std::size_t index = 0; index < columns_.size(); ++index) {
      const auto value = output_.value(columns_[index], item, declared_fallbacks);
      if (!value) continue;
      out.append("<data key=\"").append(ids_[index]).append("\">");
      append_xml_text(out, xml_value(columns_[index], *value));
      out += "</data>";
    }
  }

  /// Ends the open tag of a node or an edge.
  void close(std::string& out, std::string_view element, OutputItem item) {
    const std::size_t bare = (out += '>').size();
    append_data(out, item);
    if (out.size() == bare) {
      out.insert(bare - 1, "/") += '\n';
    } else {
      out.append("</").append(element).append(">\n");
    }
  }

 private:
  GraphOutput& output_;
  OutputColumns columns_;
  std::vector<std::string> ids_;
};

/// The attributes of the nodes or of the edges. Those that GEXF knows go in the item's own tag.
class GexfAttributes {
 public:
  GexfAttributes(GraphOutput& output, GraphOutput::Scope scope, std::string_view element)
      : output_(output), element_(element) {
    for (const OutputColumn& column : output.columns(scope)) {
      const bool is_known = column.name == "label" ? column.type == AttributeType::text
                                                   : column.name == "weight" && !column.values;
      (is_known ? in_tag_ : declared_).push_back(column);
      const bool is_number =
          column.type == AttributeType::real || column.type == AttributeType::integer;
      if (element == "node" && is_number && column.name == "x") x_ = column.values;
      if (element == "node" && is_number && column.name == "y") y_ = column.values;
    }
    if (declared_.empty()) return;
    output.text() += fmt::format("    <attributes class=\"{}\" mode=\"static\">\n", element);
    for (std::size_t index = 0; index < declared_.size(); ++index) {
      std::string& out = output.text();
      out += fmt::format("      <attribute id=\"{}\"", index);
      append_xml_attribute(out, "title", declared_[index].name);
      append_xml_attribute(out, "type", xml_type_name(declared_[index].type));
      close_declaration(out, "attribute", declared_[index]);
    }
    output.text() += "    </attributes>\n";
  }

  /// Ends the open tag of a node or an edge.
  void close(std::string& out, OutputItem item) {
    for (const OutputColumn& column : in_tag_) {
      if (const auto value = output_.value(column, item))
        append_xml_attribute(out, column.name, *value);
    }
    std::string inner;
    for (std::size_t index = 0; index < declared_.size(); ++index) {
      const auto value = output_.value(declared_[index], item, declared_fallbacks);
      if (!value) continue;
      inner += fmt::format("<attvalue for=\"{}\"", index);
      append_xml_attribute(inner, "value", xml_value(declared_[index], *value));
      inner += "/>";
    }
    if (!inner.empty()) inner = "<attvalues>" + inner + "</attvalues>";
    const auto x = x_ == nullptr ? std::nullopt : x_->number(item.row);
    const auto y = y_ == nullptr ? std::nullopt : y_->number(item.row);
    // NetworkX needs a z.
    if (x && y) inner += fmt::format(R"(<viz:position x="{}" y="{}" z="0"/>)", *x, *y);
    out += inner.empty() ? "/>\n" : fmt::format(">{}</{}>\n", inner, element_);
  }

 private:
  GraphOutput& output_;
  std::string_view element_;
  OutputColumns in_tag_;
  OutputColumns declared_;
  const AttributeColumn* x_ = nullptr;
  const AttributeColumn* y_ = nullptr;
};

}  // namespace

void write_graphml(GraphOutput& output) {
  using Scope = GraphOutput::Scope;
  const Graph& graph = output.graph();
  output.text().append(xml_declaration) +=
      "<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n";
  GraphmlKeys of_graph(output, Scope::graph, "graph");
  GraphmlKeys of_nodes(output, Scope::vertices, "node");
  GraphmlKeys of_edges(output, Scope::edges, "edge");
  output.text() +=
      fmt::format("  <graph edgedefault=\"{}directed\">\n", graph.directed() ? "" : "un");
  if (!output.attributes().graph.empty()) {
    of_graph.append_data(output.text() += "    ", {});
    output.text() += '\n';
  }
  for (VertexId vertex = 0; vertex < graph.vertex_count(); ++vertex) {
    std::string& out = output.text();
    append_xml_attribute(out += "    <node", "id", output.name(vertex));
    of_nodes.close(out, "node", {vertex});
  }
  for (const WeightedEdge& edge : graph.edges()) {
    std::string& out = output.text();
    append_xml_attribute(out += "    <edge", "source", output.name(edge.source));
    append_xml_attribute(out, "target", output.name(edge.target));
    of_edges.close(out, "edge", output.item(edge));
  }
  output.text() += "  </graph>\n</graphml>\n";
}

void write_gexf(GraphOutput& output) {
  using Scope = GraphOutput::Scope;
  const Graph& graph = output.graph();
  std::string& start = output.text().append(xml_declaration);
  start += fmt::format(
      "<gexf xmlns=\"http://www.gexf.net/1.2draft\" xmlns:viz=\"http://www.gexf.net/1.2draft/viz\" "
      "version=\"1.2\">\n  <graph defaultedgetype=\"{}directed\" mode=\"static\"",
      graph.directed() ? "" : "un");
  std::vector<std::string> dropped;
  for (const AttributeColumn& column : output.attributes().graph) {
    if (column.name() == "name") {
      append_xml_attribute(start, "name", column.value(0).value_or(""));
    } else {
      dropped.push_back(column.name());
    }
  }
  start += ">\n";
  if (!dropped.empty()) {
    output.warn(fmt::format("this format drops the graph attributes ({}); .graphml keeps them",
                            excerpts(dropped)));
  }
  GexfAttributes of_nodes(output, Scope::vertices, "node");
  GexfAttributes of_edges(output, Scope::edges, "edge");
  output.text() += "    <nodes>\n";
  for (VertexId vertex = 0; vertex < graph.vertex_count(); ++vertex) {
    std::string& out = output.text();
    append_xml_attribute(out += "      <node", "id", output.name(vertex));
    of_nodes.close(out, {vertex});
  }
  output.text() += "    </nodes>\n    <edges>\n";
  for (EdgeIndex index = 0; index < graph.edge_count(); ++index) {
    const WeightedEdge& edge = graph.edge(index);
    std::string& out = output.text();
    append_xml_attribute(out += "      <edge", "id", std::to_string(index));
    append_xml_attribute(out, "source", output.name(edge.source));
    append_xml_attribute(out, "target", output.name(edge.target));
    of_edges.close(out, output.item(edge));
  }
  output.text() += "    </edges>\n  </graph>\n</gexf>\n";
}

}  // namespace lockstep::detail
