// Node-link JSON, as NetworkX's node_link_graph and D3 read it.
#include <fmt/format.h>

#include <cmath>
#include <utility>

#include "lockstep/sim/io/tokens.hpp"
#include "lockstep/sim/io/writers/writers.hpp"

namespace lockstep::detail {
namespace {

/// '<' is escaped too, so that the file may be pasted into a page's script.
void append_json_string(std::string& out, std::string_view text) {
  out += '"';
  for (const char c : text) {
    if (static_cast<unsigned char>(c) < 0x20 || c == '<') {
      out += fmt::format("\\u{:04x}", static_cast<int>(c));
      continue;
    }
    if (c == '"' || c == '\\') out += '\\';
    out += c;
  }
  out += '"';
}

/// JavaScript would round a number past 2^53.
void append_json_id(std::string& out, std::string_view name) {
  if (name_as_number(name).value_or(~std::uint64_t{0}) < std::uint64_t{1} << 53) {
    out += name;
  } else {
    append_json_string(out, name);
  }
}

void append_json_fields(std::string& out, GraphOutput& output, const OutputColumns& columns,
                        OutputItem item) {
  for (const OutputColumn& column : columns) {
    const auto value = output.value(column, item);
    if (!value) continue;
    const double real = column.type == AttributeType::real ? parse_real(*value).value_or(0) : 0;
    if (!std::isfinite(real)) {
      output.warn("JSON has no NaN or infinity, so such values are left out");
      continue;
    }
    if (out.back() != '{') out += ", ";
    append_json_string(out, column.name);
    out += ": ";
    if (column.type == AttributeType::text) {
      append_json_string(out, *value);
    } else if (column.type == AttributeType::real) {
      append_real(out, real);
    } else if (column.type == AttributeType::integer) {
      out += std::to_string(std::stoll(std::string(*value)));  // Without leading zeros.
    } else {
      out += *value;
    }
  }
  out += '}';
}

}  // namespace

void write_node_link(GraphOutput& output) {
  using Scope = GraphOutput::Scope;
  const Graph& graph = output.graph();
  std::string& start = output.text();
  start += fmt::format(R"({{"directed": {}, "multigraph": {}, "graph": {{)", graph.directed(),
                       graph.has_parallel_edges());
  append_json_fields(start, output, output.columns(Scope::graph), {});
  start += ",\n\"nodes\": [";
  const OutputColumns of_nodes = output.columns(Scope::vertices, {"id"});
  for (VertexId vertex = 0; vertex < graph.vertex_count(); ++vertex) {
    std::string& out = output.text();
    append_json_id(out.append(vertex == 0 ? "" : ",") += "\n  {\"id\": ", output.name(vertex));
    append_json_fields(out, output, of_nodes, {vertex});
  }
  output.text() += "\n],\n\"links\": [";
  const OutputColumns of_links = output.columns(Scope::edges, {"source", "target"});
  const char* comma = "";
  for (const WeightedEdge& edge : graph.edges()) {
    std::string& out = output.text() += std::exchange(comma, ",");
    append_json_id(out += "\n  {\"source\": ", output.name(edge.source));
    append_json_id(out += ", \"target\": ", output.name(edge.target));
    append_json_fields(out, output, of_links, output.item(edge));
  }
  output.text() += "\n]}\n";
}

}  // namespace lockstep::detail
