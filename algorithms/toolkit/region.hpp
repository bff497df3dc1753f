// A part of the graph as one node has learnt it from messages.
#pragma once

#include <map>
#include <span>
#include <string>
#include <vector>

#include "lockstep/algorithms/toolkit/value_bytes.hpp"
#include "lockstep/sim/engine/node.hpp"

namespace lockstep::toolkit {

/// All goes by ID. It can itself be a message, or a job's input.
template <class ValueType = Nothing>
struct Region {
  using Value = ValueType;

  /// In order.
  std::vector<VertexId> vertices;
  /// In order, and from the lower ID if undirected. A cluster has those that leave it too.
  std::vector<WeightedEdge> edges;
  /// Of each of `vertices`: the other ends of its `edges` in order, whatever the directions.
  std::map<VertexId, std::vector<VertexId>> neighbours;
  /// What each passed.
  std::map<VertexId, Value> values;
  /// By vertex and name, as Node::input gives them. Empty if the run has none.
  std::map<VertexId, std::map<std::string, std::string>> inputs;

  /// The vertex, and then its neighbours.
  std::vector<VertexId> closed_neighbourhood(VertexId vertex) const {
    std::vector<VertexId> all = neighbours.at(vertex);
    all.insert(all.begin(), vertex);
    return all;
  }
};

}  // namespace lockstep::toolkit

namespace lockstep::detail {

/// What a node tells of itself: its inputs and a value, and its edges. `neighbours` go by port.
void write_own_vertex(const Node& node, ByteView value, ByteWriter& writer);
void write_own_edges(const Node& node, std::span<const VertexId> neighbours, ByteWriter& writer);

/// These read the same, of `vertex`. The second reads to the end.
void read_vertex(const Node& node, VertexId vertex, ByteReader& reader,
                 toolkit::Region<Bytes>& region);
void read_edges_of(const Node& node, VertexId vertex, ByteReader& reader,
                   toolkit::Region<Bytes>& region);
/// Once all is read: puts the edges in order, and lists the vertices and their neighbours.
void finish_region(toolkit::Region<Bytes>& region);

template <class Value>
toolkit::Region<Value> with_values_as(toolkit::Region<Bytes> region) {
  return {std::move(region.vertices), std::move(region.edges), std::move(region.neighbours),
          toolkit::each_from_bytes<Value>(region.values), std::move(region.inputs)};
}

}  // namespace lockstep::detail
