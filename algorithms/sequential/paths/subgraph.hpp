// A subgraph whose edges come and go in constant amortised time. The arcs of each vertex lie side
// by side in one pool; a row that outgrows its place moves to the end, so sparse subgraphs stay
// small.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "lockstep/algorithms/sequential/paths/pair_filter.hpp"
#include "lockstep/graph/graph.hpp"

namespace lockstep::detail {

inline constexpr EdgeIndex no_edge = std::numeric_limits<EdgeIndex>::max();

/// Along the edges or against them. In an undirected graph both see the same arcs.
enum Heading : std::uint8_t { forward, backward };

constexpr Heading opposite(Heading heading) { return heading == forward ? backward : forward; }

/// The end of `edge` from which a search in `heading` starts.
constexpr VertexId start_of(const WeightedEdge& edge, Heading heading) {
  return heading == forward ? edge.source : edge.target;
}

constexpr VertexId other_end(const WeightedEdge& edge, VertexId end) {
  return edge.source ^ edge.target ^ end;
}

struct HalfEdge {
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

  /// The edge must be absent, or present. Both invalidate spans of arcs.
  void add(EdgeIndex edge);
  void remove(EdgeIndex edge);
  /// Undoes `remove`, the order of the arcs included, once all later changes are undone.
  void restore(EdgeIndex edge);

  std::span<const HalfEdge> arcs(VertexId vertex, Heading heading) const {
    const Row& row = rows_[row_of(vertex, heading)];
    return {arcs_.data() + row.first, row.size};
  }

  /// The present edge that leads from `hub` to `head`, or no_edge. Not for parallel edges.
  EdgeIndex find(VertexId hub, VertexId head, Heading heading) const {
    return hub_filter_.may_hold(hub, head) ? find_in_index(hub, head, heading) : no_edge;
  }

 private:
  struct Row {
    std::size_t first = 0;
    std::uint32_t size = 0;
    std::uint32_t capacity = 0;
  };

  struct HubEdge {
    VertexId source = 0;
    VertexId target = 0;
    EdgeIndex edge = no_edge;
  };

  static constexpr std::uint32_t first_capacity = 8;
  static constexpr std::size_t least_hub_slots = 16;

  std::size_t row_of(VertexId vertex, Heading heading) const {
    return vertex + heading * backward_rows_;
  }
  std::uint32_t& position(EdgeIndex edge, VertexId tail, VertexId head) {
    return positions_[2 * std::size_t{edge} + (tail < head ? 0 : 1)];
  }
  void grow(std::size_t row_index);
  void index_if_at_hub(EdgeIndex edge);
  void rebuild_hub_index();
  void insert_hub_edge(const HubEdge& entry);
  EdgeIndex find_in_index(VertexId hub, VertexId head, Heading heading) const;
  std::size_t hub_slot(VertexId source, VertexId target) const;

  const Graph* graph_;
  std::size_t backward_rows_;
  std::vector<Row> rows_;
  std::vector<std::uint32_t> full_degrees_;  // For each row, in the whole graph.
  std::vector<HalfEdge> arcs_;
  std::vector<std::uint32_t> positions_;
  EdgeSet present_;

  // Open addressing, at most half full. Removed edges linger until it is rebuilt.
  std::vector<HubEdge> hub_edges_;
  // Most pairs are no edge, and this says so without a look into the table.
  PairFilter hub_filter_;
  // By edge. It spares a look into the table, which would miss the cache.
  EdgeSet is_indexed_;
  std::size_t hub_edge_count_ = 0;
};

}  // namespace lockstep::detail
