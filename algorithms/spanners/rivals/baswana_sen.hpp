// The randomised spanner of Baswana and Sen (2007): stretch 2k - 1 with any lengths, and O(k
// n^(1+1/k)) edges in expectation, in k rounds.
//
// Clusters start as single vertices, and at each level one survives with probability n^(-1/k). A
// vertex whose cluster ends joins the nearest surviving one, and buys its lightest edge to each
// cluster that is nearer still. A centre draws at the start how long its cluster lasts, and that
// travels with its ID, so no level waits for news from the centre.
#pragma once

#include <cstdint>
#include <vector>

#include "lockstep/sim/engine/kept_edges.hpp"

namespace lockstep {

class BaswanaSen {
 public:
  explicit BaswanaSen(std::uint32_t k) : k_(k) {}

  void step(Node& node);

  KeptEdges kept;

 private:
  struct Cluster {
    VertexId centre = 0;
    /// The last level that it survives; below k.
    std::uint32_t lifetime = 0;
  };

  /// An edge that neither end has yet bought or covered.
  struct OpenEdge {
    Port port;
    Cluster far_cluster;
  };

  void start(const Node& node);
  void hear_neighbours(const Node& node);
  void leave_cluster(const Node& node);

  std::uint32_t k_;
  Cluster cluster_;
  std::vector<OpenEdge> open_;
};

}  // namespace lockstep
