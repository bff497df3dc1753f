// A whole graph in one place. The engine does not need one: it runs on a Shard.
#pragma once

#include <compare>
#include <cstdint>
#include <span>
#include <vector>

namespace lockstep {

/// Vertices are numbered 0 .. n-1, in the order of their names.
using VertexId = std::uint32_t;

/// A position in Graph::edges().
using EdgeIndex = std::uint32_t;

/// A subset of a graph's edges, by EdgeIndex.
using EdgeSet = std::vector<bool>;

struct Edge {
  VertexId source = 0;
  VertexId target = 0;
  friend auto operator<=>(const Edge&, const Edge&) = default;
};

struct WeightedEdge {
  VertexId source = 0;
  VertexId target = 0;
  double weight = 1;
  friend auto operator<=>(const WeightedEdge&, const WeightedEdge&) = default;
};

struct GraphShape {
  VertexId vertices = 0;
  bool directed = false;
  bool weighted = false;
  friend bool operator==(const GraphShape&, const GraphShape&) = default;
};

/// What was dropped to make a graph simple.
struct Simplification {
  std::uint64_t loops = 0;
  std::uint64_t repeated_edges = 0;
};

/// A simple graph. Edges are sorted by (source, target); if undirected, source < target.
class Graph {
 public:
  Graph() = default;

  /// Drops loops and keeps the lightest of repeated edges. Throws InputError on an unknown vertex.
  Graph(GraphShape shape, std::vector<WeightedEdge> edges);

  const GraphShape& shape() const { return shape_; }
  VertexId vertex_count() const { return shape_.vertices; }
  EdgeIndex edge_count() const { return static_cast<EdgeIndex>(edges_.size()); }
  bool directed() const { return shape_.directed; }
  bool weighted() const { return shape_.weighted; }

  /// In an unweighted graph every weight is 1.
  std::span<const WeightedEdge> edges() const { return edges_; }
  const WeightedEdge& edge(EdgeIndex index) const { return edges_[index]; }

  const Simplification& simplification() const { return simplification_; }

  /// The same vertices with only the given edges.
  Graph subgraph(const EdgeSet& kept) const;

  friend bool operator==(const Graph& a, const Graph& b) {
    return a.shape_ == b.shape_ && a.edges_ == b.edges_;
  }

 private:
  GraphShape shape_;
  std::vector<WeightedEdge> edges_;
  Simplification simplification_;
};

namespace detail {

/// The same edges in the same order.
inline Graph without_weights(const Graph& graph) {
  return {{graph.vertex_count(), graph.directed(), false},
          {graph.edges().begin(), graph.edges().end()}};
}

}  // namespace detail

}  // namespace lockstep
