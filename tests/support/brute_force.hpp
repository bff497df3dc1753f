// The definition of a fault-tolerant spanner, word for word: all fault sets, all pairs.
#pragma once

#include <algorithm>
#include <limits>
#include <vector>

#include "lockstep/algorithms/sequential/request/spanner_request.hpp"
#include "lockstep/graph/graph.hpp"

namespace lockstep::testing {

struct Failures {
  std::vector<VertexId> vertices{};
  std::vector<Edge> edges{};
};

/// Floyd and Warshall's, as a matrix by rows.
inline std::vector<double> all_distances(const Graph& graph, const SpannerRequest& request,
                                         const Failures& failed) {
  const std::size_t n = graph.vertex_count();
  std::vector<double> matrix(n * n, std::numeric_limits<double>::infinity());
  double* distance = matrix.data();
  for (std::size_t vertex = 0; vertex < n; ++vertex) distance[vertex * n + vertex] = 0;
  for (const auto& [source, target, weight] : graph.edges()) {
    if (std::ranges::count(failed.vertices, source) + std::ranges::count(failed.vertices, target) +
            std::ranges::count(failed.edges, Edge{source, target}) !=
        0) {
      continue;
    }
    distance[source * n + target] = request.weights_are_costs() ? 1 : weight;
    if (!graph.directed()) distance[target * n + source] = distance[source * n + target];
  }
  for (std::size_t via = 0; via < n; ++via) {
    for (std::size_t pair = 0; pair < n * n; ++pair) {
      const double through = distance[pair / n * n + via] + distance[via * n + pair % n];
      if (through < distance[pair]) distance[pair] = through;
    }
  }
  return matrix;
}

inline bool is_spanner_by_definition(const Graph& graph, const Graph& spanner,
                                     const SpannerRequest& request, const Failures& failed = {},
                                     std::uint32_t first_candidate = 0) {
  const std::vector<double> in_graph = all_distances(graph, request, failed);
  const std::vector<double> in_spanner = all_distances(spanner, request, failed);
  for (std::size_t pair = 0; pair < in_graph.size(); ++pair) {
    if (in_spanner[pair] > request.stretch * in_graph[pair]) return false;
  }
  if (failed.vertices.size() + failed.edges.size() == request.faults) return true;
  const bool of_vertices = request.fault_kind == FaultKind::vertex;
  const std::uint32_t candidates = of_vertices ? graph.vertex_count() : graph.edge_count();
  for (std::uint32_t next = first_candidate; next < candidates; ++next) {
    Failures more = failed;
    if (of_vertices) {
      more.vertices.push_back(next);
    } else {
      more.edges.push_back({graph.edge(next).source, graph.edge(next).target});
    }
    if (!is_spanner_by_definition(graph, spanner, request, more, next + 1)) return false;
  }
  return true;
}

}  // namespace lockstep::testing
