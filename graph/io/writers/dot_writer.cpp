// Graphviz's DOT. Text goes in quotes, never in angle brackets, so it is not taken for HTML.
#include <fmt/format.h>

#include <utility>

#include "lockstep/graph/io/tokens.hpp"
#include "lockstep/graph/io/writers/writers.hpp"

namespace lockstep::detail {
namespace {

/// DOT escapes a quote with a backslash, but has no escape for a backslash: an odd run of them
/// cannot stand before a quote, a line end or the end of the string.
bool fits_dot_string(std::string_view text) {
  bool escaping = false;
  for (const char c : text) {
    if (escaping && (c == '"' || c == '\n')) return false;
    escaping = c == '\\' && !escaping;
  }
  return !escaping;
}

void append_dot_string(std::string& out, std::string_view text) {
  out += '"';
  for (const char c : text) {
    if (c == '"') out += '\\';
    out += c;
  }
  out += '"';
}

void append_dot_name(std::string& out, GraphOutput& output, VertexId vertex) {
  const std::string& name = output.name(vertex);
  if (!fits_dot_string(name)) {
    output.fail(fmt::format("DOT cannot hold the backslash in the name {}; choose .graphml or .csv",
                            excerpt(name)));
  }
  if (name_as_number(name)) {
    out += name;
  } else {
    append_dot_string(out, name);
  }
}

/// Ends a statement, after its attributes if it has any.
void close_dot_statement(std::string& out, GraphOutput& output, const OutputColumns& columns,
                         OutputItem item) {
  bool is_first = true;
  for (const OutputColumn& column : columns) {
    const auto value = output.value(column, item);
    if (!value) continue;
    if (!fits_dot_string(column.name) || !fits_dot_string(*value)) {
      output.warn(fmt::format("DOT cannot hold a backslash in {}, so some values are left out",
                              excerpt(column.name)));
      continue;
    }
    out += std::exchange(is_first, false) ? " [" : ", ";
    if (column.name == "weight") {
      out += column.name;
    } else {
      append_dot_string(out, column.name);
    }
    out += '=';
    // DOT's numerals have no exponent.
    if (column.values == nullptr && !contains(*value, 'e')) {
      out += *value;
    } else {
      append_dot_string(out, *value);
    }
  }
  out += is_first ? ";\n" : "];\n";
}

}  // namespace

void write_dot(GraphOutput& output) {
  using Scope = GraphOutput::Scope;
  const Graph& graph = output.graph();
  output.text() += graph.directed() ? "digraph {\n" : "graph {\n";
  std::string of_graph;
  close_dot_statement(of_graph, output, output.columns(Scope::graph), {});
  if (of_graph.starts_with(" [")) output.text() += "  graph" + of_graph;
  const OutputColumns of_nodes = output.columns(Scope::vertices);
  for (VertexId vertex = 0; vertex < graph.vertex_count(); ++vertex) {
    std::string& out = output.text();
    append_dot_name(out += "  ", output, vertex);
    close_dot_statement(out, output, of_nodes, {vertex});
  }
  const OutputColumns of_edges = output.columns(Scope::edges);
  for (const WeightedEdge& edge : graph.edges()) {
    std::string& out = output.text();
    append_dot_name(out += "  ", output, edge.source);
    append_dot_name(out += graph.directed() ? " -> " : " -- ", output, edge.target);
    close_dot_statement(out, output, of_edges, output.item(edge));
  }
  output.text() += "}\n";
  if (!output.attributes().empty())
    output.warn("DOT keeps the values of attributes, but not their types; .graphml keeps both");
}

}  // namespace lockstep::detail
