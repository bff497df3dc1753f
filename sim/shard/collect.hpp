// The observer's ways to see a graph that is spread over ranks. All are collective.
#pragma once

#include <cstdint>
#include <functional>

#include "lockstep/graph/edge_sink.hpp"
#include "lockstep/sim/shard/shard.hpp"

namespace lockstep {

/// Brings something of every vertex to the root in ID order, a window at a time, so that the root
/// never holds it all. `read` must consume exactly what `write` wrote.
void stream_by_vertex(const Shard& shard, const std::function<void(LocalIndex, ByteWriter&)>& write,
                      const std::function<void(VertexId, ByteReader&)>& read);

/// Gives the root's `sink` the edges in Graph's order, those of one source at a time.
void stream_edges(const Shard& shard, const EdgeSink& sink);

/// The whole graph on the root, and one without edges elsewhere.
Graph gather_graph(const Shard& shard);

/// The whole graph on every rank.
Graph replicate_graph(const Shard& shard);

/// The sum of the weights, which must not be negative.
double total_weight(const Shard& shard);

std::uint32_t max_degree(const Shard& shard);

/// A hash of the shape and the edges, whatever the partition.
std::uint64_t graph_digest(const Shard& shard);

namespace detail {

/// Calls `visit(WeightedEdge)` for the edges from `vertex` that the subgraph lacks, in order.
template <class Visit>
void for_each_missing_edge(const Shard& graph, const Shard& subgraph, LocalIndex vertex,
                           Visit visit) {
  const auto kept = subgraph.neighbours(vertex);
  std::uint32_t port = 0;
  graph.for_each_edge_from(vertex, [&](const WeightedEdge& edge, Port) {
    while (port < kept.size() && kept[port] < edge.target) ++port;
    const bool has_link = port < kept.size() && kept[port] == edge.target;
    if (!has_link || !subgraph.has(vertex, Port{port}, Arc::out)) visit(edge);
  });
}

/// Collective: the first edge of `graph` that `other` lacks. Both have one partition.
std::optional<Edge> first_missing_edge(const Shard& graph, const Shard& other);

/// The hash of graph_digest, from each edge once, in any order.
struct GraphDigest {
  std::uint64_t sum = 0;

  void add(const WeightedEdge& edge);
  std::uint64_t value(const GraphShape& shape) const;
};

}  // namespace detail

struct PartitionQuality {
  /// Neighbouring pairs on different ranks, and their share of all pairs.
  std::uint64_t cut_links = 0;
  double cut_fraction = 0;
  /// The largest rank's vertices and ports over the mean; 1 is perfect.
  double imbalance = 1;
};

PartitionQuality partition_quality(const Shard& shard);

}  // namespace lockstep
