// A subgraph whose edges come and go in constant time. Each vertex lists all its arcs in the whole
// graph, the present ones first, so that both kinds can be scanned without a test.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "lockstep/sim/graph/graph.hpp"

namespace lockstep::detail {

inline constexpr EdgeIndex no_edge = std::numeric_limits<EdgeIndex>::max();

/// Along the edges or against them. In an undirected graph both see the same arcs.
enum Direction : std::uint8_t { forward, backward };

constexpr Direction opposite(Direction direction) {
  return direction == forward ? backward : forward;
}

/// The end of `edge` from which a search in `direction` starts.
constexpr VertexId start_of(const WeightedEdge& edge, Direction direction) {
  return direction == forward ? edge.source : edge.target;
}

constexpr VertexId other_end(const WeightedEdge& edge, VertexId end) {
  return edge.source ^ edge.target ^ end;
}

struct Arc {
  VertexId head = 0;
  EdgeIndex edge = 0;
};

class Subgraph {
 public:
  /// `find` serves vertices with more arcs than this.
  static constexpr std::size_t hub_degree = 24;

  /// Starts with no edges. `graph` must outlive the subgraph.
  explicit Subgraph(const Graph& graph);
  Subgraph(const Graph& graph, const EdgeSet& edges);

  const Graph& graph() const { return *graph_; }
  const EdgeSet& edges() const { return present_; }
  bool contains(EdgeIndex edge) const { return present_[edge]; }

  /// The edge must be absent, or present. Both reorder the arcs at its ends.
  void add(EdgeIndex edge);
  void remove(EdgeIndex edge);

  std::span<const Arc> arcs(VertexId vertex, Direction direction) const {
    const Row& row = rows_[row_of(vertex, direction)];
    return {arcs_.data() + row.first, row.present};
  }
  std::span<const Arc> all_arcs(VertexId vertex, Direction direction) const {
    const Row& row = rows_[row_of(vertex, direction)];
    return {arcs_.data() + row.first, row.size};
  }
  std::span<const Arc> absent_arcs(VertexId vertex, Direction direction) const {
    return all_arcs(vertex, direction).subspan(arcs(vertex, direction).size());
  }

  /// The present edge that leads from `hub` to `head`, or no_edge.
  EdgeIndex find(VertexId hub, VertexId head, Direction direction) const;

 private:
  struct Row {
    std::size_t first = 0;
    std::uint32_t present = 0;
    std::uint32_t size = 0;
  };

  std::size_t row_of(VertexId vertex, Direction direction) const {
    return vertex + direction * backward_rows_;
  }
  std::uint32_t& position(EdgeIndex edge, VertexId tail, VertexId head) {
    return positions_[2 * std::size_t{edge} + (tail < head ? 0 : 1)];
  }
  void move_arc(EdgeIndex edge, Direction direction, bool present);
  void index_hub_edges();
  std::size_t hub_slot(VertexId source, VertexId target) const;

  const Graph* graph_;
  std::size_t backward_rows_;
  std::vector<Row> rows_;
  std::vector<Arc> arcs_;
  std::vector<std::uint32_t> positions_;
  EdgeSet present_;
  std::vector<EdgeIndex> hub_edges_;  // Open addressing, at most half full.
};

}  // namespace lockstep::detail
