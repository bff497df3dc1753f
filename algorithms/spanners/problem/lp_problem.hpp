#pragma once

#include "lockstep/graph/graph.hpp"
#include "lockstep/lp/solve.hpp"

namespace lockstep {

/// The whole graph's LP.
inline lp::Problem lp_problem(const Graph& graph, std::uint32_t faults) {
  lp::Problem problem{graph.vertex_count(), graph.directed(), faults, {}};
  problem.edges.reserve(graph.edge_count());
  for (const WeightedEdge& edge : graph.edges()) {
    problem.edges.push_back({edge.source, edge.target, edge.weight});
  }
  return problem;
}

}  // namespace lockstep
