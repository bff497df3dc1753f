// Edge lists, CSV and TSV.
#include <fmt/format.h>

#include "lockstep/graph/io/csv.hpp"
#include "lockstep/graph/io/formats/detect_format.hpp"
#include "lockstep/graph/io/streams/text_reader.hpp"
#include "lockstep/graph/io/tables/edge_table.hpp"
#include "lockstep/graph/io/tables/table_layout.hpp"
#include "lockstep/graph/io/tokens.hpp"
#include "lockstep/graph/io/writers/writers.hpp"
#include "lockstep/support/error.hpp"

namespace lockstep::detail {
namespace {

void append_ends(std::string& out, GraphOutput& output, const WeightedEdge& edge, char separator) {
  append_csv_field(out, output.name(edge.source));
  append_csv_field(out += separator, output.name(edge.target));
}

void append_edge_line(std::string& out, GraphOutput& output, const WeightedEdge& edge) {
  append_ends(out, output, edge, ' ');
  if (output.graph().weighted()) append_number(out += ' ', edge.weight);
  out += '\n';
}

/// Asks the reader's own guesses whether it would take the list, below `heading`, for what it is.
bool reads_back_below(std::string heading, GraphOutput& output) {
  const auto edges = output.graph().edges();
  const bool has_heading = !heading.empty();
  std::string& text = heading;
  std::size_t sampled = 0;
  while (sampled < edges.size() && text.size() < TextReader::sample_bytes)
    append_edge_line(text, output, edges[sampled++]);
  const bool is_all = text.size() < TextReader::sample_bytes;
  if (detect_format("", text, is_all) != Format::edge_list || unread_format(text, is_all))
    return false;
  try {
    const Table table(output.path(), text, is_all, {});
    const TableLayout layout = layout_of(table, {});
    return table.separator == ' ' && table.heading_end == 0 && layout.shape == Format::edge_list &&
           layout.source == 0 && layout.target == 1 && table.is_named() == has_heading;
  } catch (const InputError&) {
    return false;
  }
}

/// igraph reads neither a header nor a comment in an edge list, and NetworkX only a comment. So
/// the columns are named only where the rows could otherwise pass for something else.
std::string edge_list_heading(GraphOutput& output) {
  std::string header = output.graph().weighted() ? "source target weight\n" : "source target\n";
  const VertexNames& names = output.names();
  for (VertexId vertex = names.number_count(); vertex < names.size(); ++vertex) {
    const std::string& name = output.name(vertex);
    std::string field;
    append_csv_field(field, name);
    if (field == name) continue;
    output.warn(fmt::format("the name {} needs quotes, which other tools read only in .csv",
                            excerpt(name)));
    return header;
  }
  // A first row of words may be taken for a header, and one of large numbers for counts.
  const auto edges = output.graph().edges();
  const bool is_plain = names.number_count() == names.size() && !output.graph().directed() &&
                        (edges.empty() || name_as_number(output.name(edges[0].source)) <= 2U);
  if (is_plain && reads_back_below("", output)) return "";
  if (reads_back_below("# " + header, output)) return "# " + header;
  output.warn("the names need a header, which other tools read only in .csv");
  return header;
}

void warn_of_what_rows_lose(GraphOutput& output) {
  const Graph& graph = output.graph();
  std::vector<bool> has_edge(graph.vertex_count());
  for (const WeightedEdge& edge : graph.edges())
    has_edge[edge.source] = has_edge[edge.target] = true;
  if (const auto isolated = std::count(has_edge.begin(), has_edge.end(), false); isolated > 0) {
    output.warn(fmt::format(
        "a list of edges leaves out isolated vertices ({} here); .graphml keeps them", isolated));
  }
}

}  // namespace

void write_edge_list(GraphOutput& output) {
  using enum GraphOutput::Scope;
  const std::string heading = edge_list_heading(output);
  if (output.graph().directed()) output.text() += fmt::format("# {}\n", directed_comment);
  output.text() += heading;
  for (const WeightedEdge& edge : output.graph().edges())
    append_edge_line(output.text(), output, edge);
  warn_of_what_rows_lose(output);
  output.warn_of_dropped({graph, vertices, edges});
}

void write_table(GraphOutput& output, char separator) {
  using enum GraphOutput::Scope;
  const OutputColumns columns = output.graph().directed()
                                    ? output.columns(edges, {"source", "target", "directed"})
                                    : output.columns(edges, {"source", "target"});
  std::string header = fmt::format("source{}target", separator);
  for (const OutputColumn& column : columns) append_csv_field(header += separator, column.name);
  // Without this column, the arcs would be read back as edges.
  const std::string direction = output.graph().directed() ? fmt::format("{}true", separator) : "";
  if (!direction.empty()) header += fmt::format("{}directed", separator);
  output.text() += header + '\n';
  for (const WeightedEdge& edge : output.graph().edges()) {
    std::string& out = output.text();
    append_ends(out, output, edge, separator);
    const OutputItem item = output.item(edge);
    for (const OutputColumn& column : columns) {
      out += separator;
      const std::string_view value = output.value(column, item).value_or("");
      if (column.values != nullptr && column.type == AttributeType::text && !value.empty()) {
        append_csv_field(out, value);
      } else {
        out += value;
      }
    }
    out.append(direction) += '\n';
  }
  warn_of_what_rows_lose(output);
  output.warn_of_dropped({graph, vertices});
}

}  // namespace lockstep::detail
