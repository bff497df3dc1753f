// A whole graph in one place. The engine does not need one: it runs on a Shard.
#pragma once

#include <compare>
#include <cstdint>
#include <span>
#include <utility>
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

  Edge ends() const { return {source, target}; }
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

/// Edges are sorted by (source, target); if undirected, source < target. It has no loops, and
/// parallel edges only where it was made with them.
class Graph {
 public:
  Graph() = default;

  /// Drops loops and keeps the lightest of repeated edges. Throws InputError on an unknown vertex.
  Graph(GraphShape shape, std::vector<WeightedEdge> edges);

  /// Drops loops, and keeps repeated edges in the order in which they are given.
  static Graph with_parallel_edges(GraphShape shape, std::vector<WeightedEdge> edges);

  const GraphShape& shape() const { return shape_; }
  VertexId vertex_count() const { return shape_.vertices; }
  EdgeIndex edge_count() const { return static_cast<EdgeIndex>(edges_.size()); }
  bool directed() const { return shape_.directed; }
  bool weighted() const { return shape_.weighted; }

  /// In an unweighted graph every weight is 1.
  std::span<const WeightedEdge> edges() const { return edges_; }
  const WeightedEdge& edge(EdgeIndex index) const { return edges_[index]; }

  /// The indices of the edges from `source` to `target`, as a half-open range.
  std::pair<EdgeIndex, EdgeIndex> edges_between(VertexId source, VertexId target) const;
  bool has_parallel_edges() const { return has_parallel_edges_; }

  const Simplification& simplification() const { return simplification_; }
  /// Whether it was read from a file with repeated edges, and nobody has said if they are one link.
  bool may_have_lost_links = false;

  /// The same vertices with only the given edges.
  Graph subgraph(const EdgeSet& kept) const;

  friend bool operator==(const Graph& a, const Graph& b) {
    return a.shape_ == b.shape_ && a.edges_ == b.edges_;
  }

 private:
  void normalise_edges();

  GraphShape shape_;
  std::vector<WeightedEdge> edges_;
  Simplification simplification_;
  bool has_parallel_edges_ = false;
};

namespace detail {

/// The same edges in the same order.
inline Graph without_weights(const Graph& graph) {
  return Graph::with_parallel_edges({graph.vertex_count(), graph.directed(), false},
                                    {graph.edges().begin(), graph.edges().end()});
}

/// For each edge of `graph`, whether `part` has it too. Parallel edges must be in order of weight.
EdgeSet edges_also_in(const Graph& graph, const Graph& part);

}  // namespace detail

}  // namespace lockstep
