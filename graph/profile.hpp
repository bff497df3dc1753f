#pragma once

#include <cstdint>

#include "lockstep/graph/graph.hpp"

namespace lockstep {

/// A graph at a glance. Directions are ignored, so two opposite arcs make one neighbour.
struct GraphProfile {
  std::uint32_t min_degree = 0;
  std::uint32_t max_degree = 0;
  double mean_degree = 0;
  VertexId isolated_vertices = 0;
  VertexId components = 0;
  VertexId largest_component = 0;
  std::uint64_t triangles = 0;
  /// 0 without edges.
  double min_weight = 0;
  double max_weight = 0;
};

GraphProfile profile_of(const Graph& graph);

}  // namespace lockstep
