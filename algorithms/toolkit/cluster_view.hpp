// What a centre learns from its members' records, and how it answers them.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "lockstep/algorithms/toolkit/decomposition.hpp"
#include "lockstep/sim/engine/kept_edges.hpp"

namespace lockstep {

/// What a node knows of its own edges after one round.
struct Neighbourhood {
  /// By port.
  std::vector<VertexId> ids;
  /// In the order of the neighbours' IDs, an outgoing arc before the opposite one.
  std::vector<IncidentEdge> edges;
  /// By `edges`, to be told to centres as well. Either all nodes have them, or none.
  std::vector<double> costs{};
};

Protocol<Neighbourhood> learn_neighbourhood(Node& node);

namespace detail {
/// For a node that has its neighbours' IDs, by port.
Neighbourhood neighbourhood_from(const Node& node, std::vector<VertexId> ids);
}  // namespace detail

/// A member's record: its ID, the edges inside the cluster of which it is the source, with their
/// weights, and its edges that leave the cluster. `marks` is empty, or has a value below 4 for each
/// of `neighbourhood.edges` on which both ends agree.
Bytes describe_member(const Node& node, const Neighbourhood& neighbourhood,
                      const Membership& membership, std::span<const std::uint8_t> marks);

/// A cluster with its members renumbered 0, 1, ... in ID order.
struct ClusterView {
  struct BoundaryEdge {
    VertexId member;
    /// Its ID in the whole graph.
    VertexId outsider;
    Arc arc;
  };

  /// Reads the rest of `reader`: the members' records as blobs, in ID order.
  ClusterView(ByteReader& reader, bool directed, bool weighted, bool has_costs = false);

  /// One blob for each member: the values of its edges inside the cluster, in its own order.
  void write_replies(std::span<const std::uint32_t> value_by_edge, ByteWriter& writer) const;

  Graph inside;
  /// By EdgeIndex.
  std::vector<std::uint8_t> marks;
  /// Likewise, or empty.
  std::vector<double> costs;
  std::vector<BoundaryEdge> boundary;
};

}  // namespace lockstep
