// Files, read as the command reads them. A DataFrame comes here as a file too.
#include "lockstep/experiments/config/config.hpp"
#include "lockstep/experiments/input/edge_files.hpp"
#include "lockstep/experiments/settings/general_settings.hpp"
#include "lockstep/graph/io/labels.hpp"
#include "lockstep/graph/io/vertex_matching.hpp"
#include "lockstep/graph/load/load_graph.hpp"
#include "lockstep/python/binding/call.hpp"
#include "lockstep/support/error.hpp"

namespace lockstep::python::detail {
namespace {

using EdgeTuple = std::tuple<VertexId, VertexId, double>;

struct ReadGraph {
  NamedGraph named;
  std::string format;
  /// If asked for: the edges as the file gave them, each with its line.
  std::vector<std::pair<EdgeTuple, std::uint64_t>> rows;
};

std::vector<std::string> reading_setting_names() {
  std::vector<std::string> names;
  for (const auto& specs : {experiments::graph_settings(), experiments::column_settings()}) {
    for (const SettingSpec& spec : specs) names.push_back(spec.name);
  }
  return names;
}

ReadGraph read_graph(const std::vector<std::pair<std::string, std::string>>& settings, bool is_part,
                     bool with_rows, bool may_leave_pairs_unlisted, bool needs_lengths) {
  experiments::Config config;
  for (const auto& [name, value] : settings) config.set({name, {value}, name});
  GraphSource source =
      experiments::graph_source(settings_from(config, experiments::loading_settings()));
  source.may_be_empty = is_part;
  source.keep_lines = with_rows;
  source.may_leave_pairs_unlisted = may_leave_pairs_unlisted;
  source.needs_lengths = needs_lengths;
  ReadGraph read;
  call_without_gil([&] {
    std::vector<WeightedEdge> edges;
    GraphHeader header = read_graph_file(
        source, [&](auto batch) { edges.insert(edges.end(), batch.begin(), batch.end()); });
    const auto id = [&](VertexId vertex) {
      return header.final_id.empty() ? vertex : header.final_id[vertex];
    };
    for (std::size_t row = 0; row < header.edge_lines.size(); ++row) {
      const auto [one, other, weight] = edges[row];
      read.rows.emplace_back(EdgeTuple(id(one), id(other), weight), header.edge_lines[row]);
    }
    read.format = header.format;
    read.named = lockstep::detail::named_graph_of(source, std::move(header), std::move(edges));
  });
  return read;
}

py::object typed_value(const AttributeColumn& column, AttributeColumn::Row row) {
  const auto text = column.value(row);
  if (!text) return py::none();
  py::str shown(std::string{*text});
  switch (column.type()) {
    case AttributeType::boolean:
      return py::bool_(*text == "true");
    case AttributeType::integer:
      return py::int_(shown);
    case AttributeType::real:
      return py::float_(shown);
    default:
      return shown;
  }
}

py::dict edge_columns(const ReadGraph& read) {
  const Graph& graph = read.named.graph;
  const Attributes& attributes = read.named.attributes;
  py::dict columns;
  for (const AttributeColumn& column : attributes.edges) {
    py::list values;
    for (EdgeIndex link = 0; link < graph.edge_count(); ++link)
      values.append(typed_value(column, attributes.link_row(graph, link)));
    columns[py::str(column.name())] = values;
  }
  return columns;
}

/// The library numbers the vertices, and finds in an attribute the names that tables give them.
Attributes with_vertices(Attributes attributes,
                         const std::vector<std::optional<std::string>>& names,
                         std::map<std::string, std::vector<std::optional<std::string>>> columns) {
  columns[std::string(lockstep::detail::given_name_attribute)] = names;
  for (const auto& [name, cells] : columns) {
    AttributeColumn& column = attributes.vertices.emplace_back(name, AttributeType::text);
    for (VertexId vertex = 0; const std::optional<std::string>& cell : cells) {
      if (cell) column.append(vertex, *cell);
      ++vertex;
    }
  }
  return attributes;
}

}  // namespace

void define_tables(py::module_& module) {
  module.def("reading_settings", reading_setting_names);
  module.def("are_lengths_like", experiments::detail::are_lengths_like);
  py::class_<Attributes>(module, "Attributes")
      .def(py::init([](std::string weight_name) {
        return Attributes{.weight_name = std::move(weight_name)};
      }))
      .def("with_vertices", with_vertices)
      .def_readonly("weight_name", &Attributes::weight_name)
      .def_readonly("weights_are_measured", &Attributes::weights_are_measured);
  py::class_<ReadGraph>(module, "ReadGraph")
      .def(py::init(&read_graph))
      .def_readonly("format", &ReadGraph::format)
      .def_readonly("rows", &ReadGraph::rows)
      .def_property_readonly("columns", [](const ReadGraph& read) { return read.named.columns; })
      .def_property_readonly("directed",
                             [](const ReadGraph& read) { return read.named.graph.directed(); })
      .def_property_readonly("weighted",
                             [](const ReadGraph& read) { return read.named.graph.weighted(); })
      .def_property_readonly(
          "may_have_lost_links",
          [](const ReadGraph& read) { return read.named.graph.may_have_lost_links; })
      .def_property_readonly(
          "attributes", [](const ReadGraph& read) -> auto& { return read.named.attributes; })
      .def_property_readonly("warnings",
                             [](const ReadGraph& read) {
                               py::list warnings;
                               for (const std::string& warning : read.named.warnings)
                                 warnings.append(py::bytes(warning));
                               return warnings;
                             })
      .def("names",
           [](const ReadGraph& read) {
             std::vector<std::string> names(read.named.names.size());
             for (VertexId vertex = 0; vertex < names.size(); ++vertex)
               names[vertex] = read.named.names.name(vertex);
             return names;
           })
      .def("edges",
           [](const ReadGraph& read) {
             std::vector<EdgeTuple> edges;
             for (const auto& [source, target, weight] : read.named.graph.edges())
               edges.emplace_back(source, target, weight);
             return edges;
           })
      .def("edge_columns", edge_columns)
      .def("places_of", [](const ReadGraph& read, const ReadGraph& part, const std::string& by) {
        return match_vertices(read.named.names, read.named.attributes, part.named.names,
                              part.named.attributes, match_by_named(by))
            .graph_vertex;
      });
}

}  // namespace lockstep::python::detail
