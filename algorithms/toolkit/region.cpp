#include "lockstep/algorithms/toolkit/region.hpp"

#include <algorithm>

#include "lockstep/sim/engine/kept_edges.hpp"

namespace lockstep::detail {

void write_own_vertex(const Node& node, ByteView value, ByteWriter& writer) {
  for (const std::string_view name : node.input_names()) writer.text(node.input(name));
  writer.blob(value);
}

void write_own_edges(const Node& node, std::span<const VertexId> neighbours, ByteWriter& writer) {
  for (const auto [port, arc] : incident_edges(node)) {
    if (neighbours[raw(port)] == faults::silent_neighbour) continue;
    writer.number(neighbours[raw(port)]);
    if (node.directed()) writer.plain(arc);
    if (node.weighted()) writer.plain(node.weight(port, arc));
  }
}

void read_vertex(const Node& node, VertexId vertex, ByteReader& reader,
                 toolkit::Region<Bytes>& region) {
  for (const std::string_view name : node.input_names())
    region.inputs[vertex][std::string(name)] = reader.text();
  region.values[vertex] = copy_of(reader.blob());
}

void read_edges_of(const Node& node, VertexId vertex, ByteReader& reader,
                   toolkit::Region<Bytes>& region) {
  while (!reader.done()) {
    const auto other = reader.number<VertexId>();
    const bool leaves = node.directed() ? reader.plain<Arc>() == Arc::out : vertex < other;
    const double weight = node.weighted() ? reader.plain<double>() : 1;
    region.edges.push_back({leaves ? vertex : other, leaves ? other : vertex, weight});
  }
}

void finish_region(toolkit::Region<Bytes>& region) {
  const auto sort_out = [](auto& items) {
    std::ranges::sort(items);
    items.erase(std::unique(items.begin(), items.end()), items.end());
  };
  sort_out(region.edges);
  for (const auto& [vertex, value] : region.values) {
    region.vertices.push_back(vertex);
    region.neighbours.try_emplace(region.neighbours.end(), vertex);
  }
  for (const auto& [source, target, weight] : region.edges) {
    for (const auto& [end, other] : {Edge{source, target}, Edge{target, source}}) {
      if (const auto found = region.neighbours.find(end); found != region.neighbours.end())
        found->second.push_back(other);
    }
  }
  for (auto& [vertex, others] : region.neighbours) sort_out(others);
}

}  // namespace lockstep::detail
