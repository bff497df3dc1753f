// One rank's share of a graph: its vertices, each with its ports.
#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "lockstep/graph/edge_batcher.hpp"
#include "lockstep/graph/graph.hpp"
#include "lockstep/sim/shard/partition.hpp"
#include "lockstep/sim/transport/communicator.hpp"

namespace lockstep {

/// A vertex has one port for each neighbour, by default in the order of their IDs. Messages cross
/// it both ways whatever the direction of its edges, and two opposite arcs share one port.
enum class Port : std::uint32_t {};

/// An arc as seen from one of its ends. An undirected edge counts as both.
enum class Arc : std::uint8_t { out = 1, in = 2 };

namespace detail {

/// Directions and weights, by position among all the ports of a rank. An array is left empty where
/// the graph's shape makes it redundant.
struct PortTable {
  std::vector<std::uint8_t> arcs;
  std::vector<double> out_weights;
  std::vector<double> in_weights;

  bool has(std::uint32_t position, Arc arc) const {
    return arcs.empty() || (arcs[position] & raw(arc)) != 0;
  }

  double weight(std::uint32_t position, Arc arc) const {
    if (out_weights.empty()) return 1;
    return arc == Arc::in && !in_weights.empty() ? in_weights[position] : out_weights[position];
  }
};

}  // namespace detail

/// Edges that a rank happens to hold, in batches so that they can be freed as they are used.
using EdgePile = std::deque<std::vector<WeightedEdge>>;

inline void add_to(EdgePile& pile, const WeightedEdge& edge) {
  using detail::edge_batch_size;
  if (pile.empty() || pile.back().size() >= edge_batch_size) {
    pile.emplace_back().reserve(edge_batch_size);
  }
  pile.back().push_back(edge);
}

/// The observer's view of the graph. Node programs cannot reach it.
class Shard {
 public:
  Shard() = default;

  /// Collective. Any rank may hold any edge. Loops are dropped and the lightest of repeats stays.
  Shard(const Communicator& ranks, GraphShape shape, Partition partition, EdgePile edges,
        Simplification dropped_before = {});

  /// Collective. Only the root's `graph` is read.
  Shard(const Communicator& ranks, const Graph& graph);

  /// Renumbers the ports of a shard that has them in ID order. `arrange` is given a vertex's ports
  /// and permutes them: the one that it puts first becomes port 0. Such a shard is for simulating;
  /// whatever looks up or merges neighbours needs them in ID order.
  void arrange_ports(const std::function<void(LocalIndex, std::vector<Port>&)>& arrange);

  /// On one rank: only these vertices, which must be in order, each with all its ports.
  Shard restricted_to(std::span<const LocalIndex> kept) const;

  const Communicator& ranks() const { return ranks_; }
  const Partition& partition() const { return partition_; }

  /// These three describe the whole graph.
  const GraphShape& shape() const { return shape_; }
  std::uint64_t edge_count() const { return edge_count_; }
  const Simplification& simplification() const { return simplification_; }

  std::uint32_t local_count() const { return static_cast<std::uint32_t>(ids_.size()); }
  IndexRange<LocalIndex> vertices() const { return IndexRange<LocalIndex>(local_count()); }
  VertexId id(LocalIndex vertex) const { return ids_[raw(vertex)]; }
  bool owns(VertexId vertex) const { return partition_.owns(ranks_.rank(), vertex); }
  LocalIndex index_of(VertexId owned) const { return partition_.local_index(owned, ranks_.rank()); }

  /// By port.
  std::span<const VertexId> neighbours(LocalIndex vertex) const {
    return std::span(neighbours_).subspan(first_port(vertex), degree(vertex));
  }
  std::uint32_t degree(LocalIndex vertex) const {
    return first_ports_[raw(vertex) + 1] - first_ports_[raw(vertex)];
  }
  bool has(LocalIndex vertex, Port port, Arc arc) const {
    return ports_.has(first_port(vertex) + raw(port), arc);
  }
  double weight(LocalIndex vertex, Port port, Arc arc = Arc::out) const {
    return ports_.weight(first_port(vertex) + raw(port), arc);
  }

  /// The port of that arc, in a shard whose ports are in ID order.
  std::optional<Port> port_to(LocalIndex vertex, VertexId neighbour, Arc arc) const;

  /// Calls `visit(WeightedEdge)` for all edges at `vertex`, whichever way they point.
  template <class Visit>
  void for_each_edge_at(LocalIndex vertex, Visit visit) const {
    for (const Port port : IndexRange<Port>(degree(vertex))) {
      const VertexId other = neighbours(vertex)[raw(port)];
      if (has(vertex, port, Arc::out)) visit(WeightedEdge{id(vertex), other, weight(vertex, port)});
      if (shape_.directed && has(vertex, port, Arc::in))
        visit(WeightedEdge{other, id(vertex), weight(vertex, port, Arc::in)});
    }
  }

  /// Calls `visit(WeightedEdge, Port)` for the edges whose source is `vertex`, in Graph's order.
  template <class Visit>
  void for_each_edge_from(LocalIndex vertex, Visit visit) const {
    const auto targets = neighbours(vertex);
    for (std::uint32_t port = 0; port < targets.size(); ++port) {
      if (shape_.directed ? has(vertex, Port{port}, Arc::out) : id(vertex) < targets[port]) {
        visit(WeightedEdge{id(vertex), targets[port], weight(vertex, Port{port})}, Port{port});
      }
    }
  }

  /// The flat arrays, for the engine.
  std::uint32_t first_port(LocalIndex vertex) const { return first_ports_[raw(vertex)]; }
  std::span<const std::uint32_t> first_ports() const { return first_ports_; }
  std::span<const VertexId> ids() const { return ids_; }
  std::span<const VertexId> all_neighbours() const { return neighbours_; }
  const detail::PortTable& port_table() const { return ports_; }
  /// Where the port now is that has this position when ports are in ID order.
  std::uint32_t arranged(std::uint32_t position) const {
    return arranged_.empty() ? position : arranged_[position];
  }

 private:
  template <class End>
  void build_ports(EdgePile edges);

  Communicator ranks_;
  GraphShape shape_;
  Partition partition_;
  std::uint64_t edge_count_ = 0;
  Simplification simplification_;
  std::vector<VertexId> ids_;
  std::vector<std::uint32_t> first_ports_;
  std::vector<VertexId> neighbours_;
  detail::PortTable ports_;
  std::vector<std::uint32_t> arranged_;
};

}  // namespace lockstep
