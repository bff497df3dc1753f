#include "lockstep/experiments/report/drawing.hpp"

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "lockstep/experiments/record/file_names.hpp"
#include "lockstep/experiments/record/stored_run.hpp"
#include "lockstep/experiments/report/film_data.hpp"
#include "lockstep/experiments/report/stored_fields.hpp"
#include "lockstep/graph/io/coordinates.hpp"
#include "lockstep/graph/io/labels.hpp"

namespace lockstep::experiments::detail {
namespace {

/// [{name, values}], with null for no value. `keys` is how many columns say whose the values are.
Json outputs_in(const std::filesystem::path& file, std::size_t keys) {
  std::vector<Json> columns;
  std::size_t rows = 0;
  const auto header = visit_rows(file, [&](StoredFields row) {
    columns.resize(std::max(columns.size(), row.fields.size()), Json::array());
    for (std::size_t column = keys; column < row.fields.size(); ++column) {
      const std::string text = row.text(column);
      columns[column][rows] = text.empty() ? Json() : Json(text);
    }
    ++rows;
  });
  Json outputs = Json::array();
  for (std::size_t column = keys; column < std::min(header.size(), columns.size()); ++column)
    outputs.push_back({{"name", header[column]}, {"values", std::move(columns[column])}});
  return outputs;
}

/// By vertex. Empty if all decided together.
Json rounds_of_decisions(const std::filesystem::path& directory) {
  Json rounds = Json::array();
  visit_rows(directory / run_file::decided, [&](StoredFields row) {
    rounds.push_back(row.text(1).empty() ? Json() : Json(row.whole(1)));
  });
  return rounds;
}

/// By the setting that named its file: a set's edges as [source, target, weight or ""].
Json stored_edge_sets(const Folder& folder, const VertexNames& names) {
  const std::string ending = run_file::edge_set("");
  Json sets = Json::object();
  for (const std::string& file : folder.listed()) {
    if (!file.ends_with(ending)) continue;
    Json& edges = sets[file.substr(0, file.size() - ending.size())] = Json::array();
    visit_rows(folder.path() / file, [&](StoredFields row) {
      edges.push_back({row.vertex(0, names), row.vertex(1, names), row.text(2)});
    });
  }
  return sets;
}

/// One flat list, as edges are most of a page. Each has the step from the last source to its own,
/// the step from that to its target, whether it is kept, and perhaps its weight.
Json packed_edges(const Graph& graph, const std::optional<EdgeSet>& subgraph, bool has_weights) {
  Json packed = Json::array();
  std::int64_t source = 0;
  for (EdgeIndex index = 0; index < graph.edge_count(); ++index) {
    const WeightedEdge& edge = graph.edge(index);
    packed.push_back(edge.source - std::exchange(source, edge.source));
    packed.push_back(edge.target - source);
    packed.push_back(subgraph && (*subgraph)[index] ? 1 : 0);
    if (has_weights) packed.push_back(edge.weight);
  }
  return packed;
}

/// The power of ten that makes a drawing at least 100,000 wide, beyond which digits only fill the
/// page. 0 where that is out of range.
double scale_for_drawing(const Coordinates& coordinates) {
  const auto first =
      std::ranges::find_if(coordinates.points, [](const auto& point) { return point.has_value(); });
  double extent = 0;
  for (const auto& point : coordinates.points) {
    if (point)
      extent =
          std::max({extent, std::abs(point->x - (*first)->x), std::abs(point->y - (*first)->y)});
  }
  double scale = 1;
  while (extent * scale < 1e5 && scale < 1e15) scale *= 10;
  return extent * scale < 1e5 ? 0 : scale;
}

/// Null without coordinates, as is the point of a vertex that has none.
Json places_of(VertexId vertices, const Attributes& attributes) {
  const auto coordinates = vertex_coordinates(vertices, attributes);
  if (!coordinates) return {};
  const double scale = scale_for_drawing(*coordinates);
  const auto rounded = [&](double value) {
    return scale == 0 ? value : std::round(value * scale) / scale;
  };
  Json points = Json::array();
  for (const auto& point : coordinates->points)
    points.push_back(point ? Json{rounded(point->x), rounded(point->y)} : Json());
  const bool has_heights =
      !coordinates->geographic && find_attribute(attributes.vertices, "z") != nullptr;
  return {{"points", points}, {"geographic", coordinates->geographic}, {"is_whole", !has_heights}};
}

}  // namespace

Json drawing_of(const NamedGraph& named, const std::optional<EdgeSet>& subgraph) {
  const Graph& graph = named.graph;
  Json names = Json::array();
  Json plain_names = Json::array();
  for (VertexId vertex = 0; vertex < graph.vertex_count(); ++vertex) {
    names.push_back(labelled_name(named.names, named.attributes, vertex));
    plain_names.push_back(named.names.name(vertex));
  }
  if (plain_names == names) plain_names = nullptr;
  const bool has_weights = subgraph && graph.weighted();
  Json drawing = {{"names", std::move(names)},
                  {"plain_names", std::move(plain_names)},
                  {"labels", vertex_labels(named.names, named.attributes)},
                  {"packed_edges", packed_edges(graph, subgraph, has_weights)},
                  {"has_weights", has_weights},
                  {"has_subgraph", subgraph.has_value()},
                  {"edge_sets", Json::object()},
                  {"places", places_of(graph.vertex_count(), named.attributes)}};
  for (const char* list : {"outputs", "edge_outputs", "decided", "rounds", "moments", "texts"})
    drawing[list] = Json::array();
  return drawing;
}

Json drawing_of(const Folder& folder, const NamedGraph& stored,
                const std::optional<EdgeSet>& subgraph, const Registry& registry) {
  const std::filesystem::path& directory = folder.path();
  Json drawing = drawing_of(stored, subgraph);
  if (const Attributes generated = generated_attributes_of(directory, registry); !generated.empty())
    drawing["places"] = places_of(stored.graph.vertex_count(), generated);
  drawing["edge_sets"] = stored_edge_sets(folder, stored.names);
  drawing["outputs"] = outputs_in(directory / run_file::vertices, 1);
  drawing["edge_outputs"] = outputs_in(directory / run_file::edges, 2);
  drawing["decided"] = rounds_of_decisions(directory);
  add_film(directory, stored.names, drawing);
  return drawing;
}

}  // namespace lockstep::experiments::detail
