// Ways to divide the graph into clusters, each with a tree to its centre.
#pragma once

#include <optional>
#include <set>
#include <vector>

#include "lockstep/algorithms/toolkit/cluster_tree.hpp"

namespace lockstep::toolkit {

/// What a node knows of its cluster: the `centre`, which ports lead to the `same_cluster`, and so
/// whether it is `padded()`.
struct Cluster : Membership {
  /// One trip up or down the tree takes so many rounds.
  std::uint32_t radius = 0;
  /// Their IDs, by port.
  std::vector<VertexId> neighbours{};
  /// The next hop towards the centre, which itself has none.
  std::optional<Port> parent() const { return tokens.front().parent; }
  /// The ports whose parent this node is. Only an election tells them.
  std::optional<std::vector<Port>> children{};

  /// What the last gather has left for a scatter.
  struct WayBack {
    detail::TreeRoutes routes;
    /// At a centre, in the order in which their values came.
    std::vector<VertexId> members;
  };
  std::optional<WayBack> way_back{};
};

/// The parameters of `decompose`, which must be the same at all nodes.
struct Clustering : Decomposition {
  /// Radii are geometric with the stop probability `p`, and are cut off at `radius`. Without one, a
  /// vertex is padded with probability at least (1 - p)^2 - 0.01. `connected` takes the clusters of
  /// Miller, Peng and Xu; the paper's need not be connected, or hold their own centres.
  explicit Clustering(VertexId vertices, double p = 0.25, std::optional<std::uint32_t> radius = {},
                      bool connected = false);
  explicit Clustering(const Decomposition& decomposition) : Decomposition(decomposition) {}

  /// Those of `decompose` and `solve_at_centre` together.
  Round rounds_to_solve() const { return rounds() + 2 * Round{max_radius}; }
};

/// Lemma 3.7, in clustering.rounds() rounds. Each call draws anew.
Protocol<Cluster> decompose(Node& node, Clustering clustering);

/// Each component becomes one cluster, with a tree of shortest paths. For a tree of height h, which
/// is the cluster's radius, all its nodes return after 3h + 2 rounds; a lone vertex at once.
Protocol<Cluster> elect_leader(Node& node);

/// The same for the components of a subgraph, whose edges both ends name in `ports`. It takes
/// exactly 3 height + 4 rounds, and the radius is `height`. A component whose tree would be higher
/// gets nothing.
Protocol<std::optional<Cluster>> elect_leader(Node& node, const std::set<Port>& ports,
                                              std::uint32_t height);

}  // namespace lockstep::toolkit
