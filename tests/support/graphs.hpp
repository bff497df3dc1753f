// Small graphs for tests.
#pragma once

#include <string>

#include "lockstep/graph/load/load_graph.hpp"
#include "lockstep/support/random.hpp"

namespace lockstep::testing {

inline Graph generated(const std::string& spec) { return load_graph({spec}); }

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
