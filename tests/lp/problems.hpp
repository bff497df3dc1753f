// Problems for the LP tests.
#pragma once

#include <cstdint>
#include <random>

#include "lockstep/lp/core/problem.hpp"

namespace lockstep::lp {

struct RandomShape {
  std::uint32_t vertices = 0;
  unsigned edge_percent = 0;
  bool directed = false;
  std::uint32_t faults = 0;
  /// Costs from 0 to 9 in place of 1, and some free edges.
  bool varied = false;
};

inline Problem random_problem(const RandomShape& shape, std::uint32_t seed) {
  std::mt19937 random(seed);
  Problem problem{shape.vertices, shape.directed, shape.faults, {}};
  for (std::uint32_t source = 0; source < shape.vertices; ++source) {
    for (std::uint32_t target = shape.directed ? 0 : source; target < shape.vertices; ++target) {
      if (source == target || random() % 100 >= shape.edge_percent) continue;
      Edge& edge = problem.edges.emplace_back(Edge{source, target});
      if (!shape.varied) continue;
      edge.cost = static_cast<double>(random() % 10);
      edge.free = random() % 8 == 0;
      if (!shape.directed && random() % 2 == 0) std::swap(edge.source, edge.target);
    }
  }
  return problem;
}

/// Consecutive seeds go through all combinations of direction, costs and 0 to 3 faults.
inline Problem mixed_problem(std::uint32_t vertices, unsigned edge_percent, std::uint32_t seed) {
  return random_problem({vertices, edge_percent, seed % 2 == 1, seed / 2 % 4, seed / 8 % 2 == 1},
                        seed);
}

inline Problem complete_problem(std::uint32_t vertices, bool directed, std::uint32_t faults) {
  return random_problem({vertices, 100, directed, faults}, 0);
}

/// The arc 0 -> 1, listed first, and two-hop paths of unit arcs beside it through 2, 3, ...
inline Problem gadget(double arc_cost, std::uint32_t paths, std::uint32_t faults) {
  Problem problem{paths + 2, true, faults, {{0, 1, arc_cost}}};
  for (std::uint32_t middle = 2; middle < problem.vertices; ++middle) {
    problem.edges.push_back({0, middle});
    problem.edges.push_back({middle, 1});
  }
  return problem;
}

}  // namespace lockstep::lp
