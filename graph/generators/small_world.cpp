// Watts and Strogatz's small world: on a ring, each vertex is joined to the degree / 2 that follow
// it, and each such edge moves its far end to a random vertex with the probability `rewire`.
//
// A vertex draws only among the half of the ring that follows it. Every pair is then as likely as
// any other, and no two vertices can draw the same edge, so no share needs another's edges.
#include <set>

#include "lockstep/graph/generators/family.hpp"
#include "lockstep/support/random.hpp"

namespace lockstep::detail {

Blueprint small_world_graph(const Parameters& parameters) {
  const std::uint64_t vertices = parameters.vertices(3);
  const std::uint64_t degree = parameters.integer("degree", 2, vertices - 1);
  if (degree % 2 != 0) parameters.fail("degree must be even: half the neighbours are on each side");
  const double rewire = parameters.real("rewire", 0, 1, 0.1);
  const std::uint64_t seed = parameters.seed();
  const std::uint64_t near = degree / 2;
  const auto edges_of = [=](std::uint64_t vertex, EdgeOutput& output) {
    // Of two opposite vertices, the pair is the first one's.
    const std::uint64_t farthest = (vertex < vertices / 2 ? vertices : vertices - 1) / 2;
    RandomStream random(seed, "small world", vertex);
    std::set<std::uint64_t> steps;
    for (std::uint64_t step = 1; step <= near; ++step) steps.insert(step);
    for (std::uint64_t step = 1; step <= near && near < farthest; ++step) {
      if (!random.chance(rewire)) continue;
      while (!steps.insert(1 + random.below(farthest)).second) continue;
      steps.erase(step);
    }
    for (const std::uint64_t step : steps) output(vertex, (vertex + step) % vertices);
  };
  return by_vertex(vertices, static_cast<double>(near), edges_of);
}

}  // namespace lockstep::detail
