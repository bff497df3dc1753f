// Node-link JSON and GeoJSON. The first lists its edges twice: NetworkX looks for "edges" since its
// version 3.6, and its older versions and D3 look for "links".
#include <fmt/format.h>

#include <cmath>
#include <utility>

#include "lockstep/graph/io/coordinates.hpp"
#include "lockstep/graph/io/tokens.hpp"
#include "lockstep/graph/io/writers/writers.hpp"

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

void append_json_edge(std::string& out, GraphOutput& output, const OutputColumns& columns,
                      const WeightedEdge& edge) {
  append_json_id(out += "{\"source\": ", output.name(edge.source));
  append_json_id(out += ", \"target\": ", output.name(edge.target));
  append_json_fields(out, output, columns, output.item(edge));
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
  const OutputColumns of_links = output.columns(Scope::edges, {"source", "target"});
  for (const char* list : {"edges", "links"}) {
    output.text() += fmt::format("\n],\n\"{}\": [", list);
    const char* comma = "";
    for (const WeightedEdge& edge : graph.edges())
      append_json_edge(output.text().append(std::exchange(comma, ",")) += "\n  ", output, of_links,
                       edge);
  }
  output.text() += "\n]}\n";
}

void write_geojson(GraphOutput& output) {
  using Scope = GraphOutput::Scope;
  const Graph& graph = output.graph();
  const auto places =
      vertex_coordinates(graph.vertex_count(), output.attributes()).value_or(Coordinates()).points;
  const auto is_off_earth = [](const auto& at) {
    return at && (std::abs(at->x) > 360 || std::abs(at->y) > 90);
  };
  if (places.empty() || std::ranges::any_of(places, is_off_earth))
    output.fail(
        "GeoJSON needs longitudes and latitudes, which these vertices lack; choose .graphml");
  const char* comma = "";
  const auto begin_feature = [&](VertexId one, VertexId other) -> std::string& {
    std::string& out = output.text().append(std::exchange(comma, ",")) +=
        "\n  {\"type\": \"Feature\", \"geometry\": ";
    const auto& from = places[one];
    const auto& to = places[other];
    if (!from || !to) {
      out += "null";
    } else if (one == other) {
      out += fmt::format(R"({{"type": "Point", "coordinates": [{}, {}]}})", from->x, from->y);
    } else {
      out += fmt::format(R"({{"type": "LineString", "coordinates": [[{}, {}], [{}, {}]]}})",
                         from->x, from->y, to->x, to->y);
    }
    return out += ", \"properties\": ";
  };
  output.text() += fmt::format(R"({{"type": "FeatureCollection", "directed": {}, "features": [)",
                               graph.directed());
  const OutputColumns of_points = output.columns(Scope::vertices, {"id"});
  for (VertexId vertex = 0; vertex < graph.vertex_count(); ++vertex) {
    std::string& out = begin_feature(vertex, vertex);
    append_json_id(out += "{\"id\": ", output.name(vertex));
    append_json_fields(out, output, of_points, {vertex});
    out += '}';
  }
  const OutputColumns of_lines = output.columns(Scope::edges, {"source", "target"});
  for (const WeightedEdge& edge : graph.edges()) {
    std::string& out = begin_feature(edge.source, edge.target);
    append_json_edge(out, output, of_lines, edge);
    out += '}';
  }
  output.text() += "\n]}\n";
  output.warn_of_dropped({Scope::graph});
}

}  // namespace lockstep::detail
