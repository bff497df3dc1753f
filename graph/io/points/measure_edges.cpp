#include "lockstep/graph/io/points/measure_edges.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "lockstep/graph/edge_batcher.hpp"
#include "lockstep/graph/io/coordinates.hpp"
#include "lockstep/graph/io/labels.hpp"
#include "lockstep/graph/io/points/candidates.hpp"
#include "lockstep/graph/io/points/places.hpp"
#include "lockstep/support/error.hpp"

namespace lockstep::detail {
namespace {

constexpr VertexId dropped = ~VertexId{0};

/// `new_rows` increases, but for those that are `dropped`.
void renumber_rows(std::vector<AttributeColumn>& columns, std::span<const VertexId> new_rows) {
  for (AttributeColumn& column : columns) {
    AttributeColumn kept(column.name(), column.type(), column.fallback());
    for (const auto row : column.rows()) {
      if (new_rows[row] != dropped) kept.append(new_rows[row], column.own_value(row).value_or(""));
    }
    column = std::move(kept);
  }
}

/// Renumbers the ends, and leaves out the edges that lose one. Returns the new place of each edge.
template <class AnyEdge>
std::vector<VertexId> renumber_ends(std::vector<AnyEdge>& edges,
                                    std::span<const VertexId> new_ids) {
  std::vector<VertexId> places;
  VertexId kept = 0;
  for (AnyEdge edge : edges) {
    edge.source = new_ids[edge.source];
    edge.target = new_ids[edge.target];
    const bool stays = edge.source != dropped && edge.target != dropped;
    places.push_back(stays ? kept : dropped);
    if (stays) edges[kept++] = edge;
  }
  edges.resize(kept);
  return places;
}

void drop_vertices(const std::vector<bool>& goes, GraphHeader& header,
                   std::vector<WeightedEdge>& edges) {
  std::vector<VertexId> new_ids;
  std::vector<std::uint64_t> numbers;
  std::vector<std::string> texts;
  for (VertexId vertex = 0; vertex < goes.size(); ++vertex) {
    new_ids.push_back(goes[vertex] ? dropped
                                   : static_cast<VertexId>(numbers.size() + texts.size()));
    if (goes[vertex]) continue;
    std::string name = header.names.name(vertex);
    const auto number = name_as_number(name);
    number ? numbers.push_back(*number) : texts.push_back(std::move(name));
  }
  header.names = VertexNames::from_sorted(std::move(numbers), {texts.begin(), texts.end()});
  header.shape.vertices = header.names.size();
  Attributes& attributes = header.attributes;
  renumber_rows(attributes.vertices, new_ids);
  renumber_rows(attributes.edges, renumber_ends(attributes.edge_ends, new_ids));
  renumber_ends(attributes.parallel_links, new_ids);
  if (auto& doubt = attributes.doubtful_links) {
    // The doubt is about the whole file, and these ends are only its example.
    const auto kept = [&](VertexId vertex) { return goes[vertex] ? 0 : new_ids[vertex]; };
    doubt = {kept(doubt->source), kept(doubt->target)};
  }
  const std::vector<VertexId> places = renumber_ends(edges, new_ids);
  std::size_t edge = 0;
  std::erase_if(header.edge_lines, [&](std::uint64_t) { return places[edge++] == dropped; });
}

/// An isolated vertex needs no place, except among points, of which none is isolated.
void settle_unplaced(const GraphSource& source, GraphHeader& header,
                     std::vector<WeightedEdge>& edges, bool are_points) {
  const auto coordinates = vertex_coordinates(header.names.size(), header.attributes);
  if (!coordinates) return;
  std::vector<bool> goes(header.names.size(), are_points);
  for (const auto& [one, other, weight] : edges) {
    if (one != other) goes[one] = goes[other] = true;
  }
  constexpr std::size_t most_named = 100;
  std::string names;
  std::size_t count = 0;
  for (VertexId vertex = 0; vertex < goes.size(); ++vertex) {
    goes[vertex] = goes[vertex] && !coordinates->points[vertex];
    if (!goes[vertex] || ++count > most_named + 1) continue;
    names += count == 1 ? "" : ", ";
    names += count > most_named ? "..." : labelled_name(header.names, header.attributes, vertex);
  }
  if (count == 0) return;
  if (!source.drop_incomplete) {
    throw InputError(
        fmt::format("{}: {} of {} vertices have no coordinates, so their edges have no length: {}; "
                    "add them to the file, or "
                    "leave out these vertices and their edges with --set drop_incomplete=true",
                    source.spec, count, goes.size(), names));
  }
  const std::size_t all_edges = edges.size();
  drop_vertices(goes, header, edges);
  header.warnings.push_back(
      fmt::format("{}: left out {} vertices without coordinates, and {} edges with them: {}",
                  source.spec, count, all_edges - edges.size(), names));
}

}  // namespace

void measure_edges(const GraphSource& source, GraphHeader& header,
                   std::optional<std::vector<WeightedEdge>> edges, const EdgeSink& sink) {
  const bool are_points = !edges;
  std::vector<WeightedEdge> listed = std::move(edges).value_or(std::vector<WeightedEdge>());
  if (!header.final_id.empty()) renumber_ends(listed, std::exchange(header.final_id, {}));
  settle_unplaced(source, header, listed, are_points);
  const Places places(source, header.names, header.attributes);
  if (places.flattens_degrees()) {
    header.warnings.push_back(
        source.spec + ": lengths are in degrees; lengths_from=great-circle gives kilometres");
  }
  header.shape.weighted = !source.unweighted;
  header.attributes.weights_are_measured = !source.unweighted;
  for (auto& [one, other, weight] : header.attributes.parallel_links)
    weight = source.unweighted ? 1 : places.distance(one, other);
  EdgeBatcher batcher(sink);
  const auto add = [&](VertexId one, VertexId other) {
    batcher.add(one, other, source.unweighted ? 1 : places.distance(one, other));
  };
  if (!are_points) {
    for (const auto& [one, other, weight] : listed) add(one, other);
  } else {
    const auto [description, warning, are_unlisted] =
        join_points(places.by_vertex(), source, [&](VertexId one, VertexId other) {
          add(one, other);
          if (header.shape.directed) add(other, one);
        });
    if (are_unlisted) header.attributes.points = places.as_point_set();
    if (!warning.empty()) header.warnings.push_back(source.spec + ": " + warning);
    if (!description.empty()) {
      header.attributes.graph.emplace_back(std::string(candidates_attribute), AttributeType::text)
          .append(0, description);
    }
  }
  batcher.flush();
}

}  // namespace lockstep::detail
