// Small graphs for tests.
#pragma once

#include <string>

#include "lockstep/graph/load/load_graph.hpp"
#include "lockstep/support/random.hpp"

namespace lockstep::testing {

inline Graph generated(const std::string& spec) { return load_graph({spec}); }

/// One small graph of every generator's.
inline std::vector<std::string> small_families() {
  return {"path:n=40",
          "cycle:n=33",
          "grid:rows=5,cols=7",
          "torus:rows=5,cols=6",
          "hypercube:dim=5",
          "tree:n=40,random=true",
          "star:n=30",
          "complete:n=9",
          "ring-of-cliques:cliques=6,size=4",
          "gadget:r=4,cost=9",
          "projective-plane:order=3",
          "gnm:n=50,m=60",
          "gnp:n=40,p=0.2",
          "rgg:n=60,degree=6",
          "delaunay:n=50",
          "hyperbolic:n=60,degree=5",
          "small-world:n=50,degree=4",
          "regular:n=40,degree=3",
          "preferential-attachment:n=50,attach=2",
          "rmat:scale=5,m=90"};
}

inline Graph star_graph(VertexId leaves) {
  std::vector<WeightedEdge> edges;
  for (VertexId leaf = 1; leaf <= leaves; ++leaf) edges.push_back({0, leaf});
  return {{leaves + 1}, edges};
}

/// Any density, so some are disconnected. Weights are 0 to 4, so there are ties and zeros.
inline Graph small_random_graph(std::uint64_t seed, bool directed, bool weighted,
                                VertexId most_vertices = 8) {
  RandomStream random(seed, "test graph");
  const auto vertices = static_cast<VertexId>(1 + random.below(most_vertices));
  const double density = 0.15 + random.uniform();
  std::vector<WeightedEdge> edges;
  for (VertexId source = 0; source < vertices; ++source) {
    for (VertexId target = directed ? 0 : source; target < vertices; ++target) {
      if (random.chance(density)) {
        edges.push_back({source, target, static_cast<double>(random.below(5))});
      }
    }
  }
  return {{vertices, directed, weighted}, edges};
}

}  // namespace lockstep::testing
