// Families with a few vertices of very high degree.
#include <algorithm>

#include "lockstep/graph/generators/family.hpp"
#include "lockstep/support/random.hpp"

namespace lockstep::detail {
namespace {

/// Edge k leaves vertex 1 + k / d for an end of a random edge of an earlier vertex, which picks
/// vertices in proportion to their degree. Where that end was itself drawn, its draw is made again
/// rather than looked up (Sanders and Schulz), so no share needs another's edges.
std::uint64_t attachment_target(std::uint64_t edge, std::uint64_t edges_per_vertex,
                                std::uint64_t seed) {
  while (edge >= edges_per_vertex) {
    const std::uint64_t earlier_edges = edge - edge % edges_per_vertex;
    const std::uint64_t end = RandomStream(seed, "attachment", edge).below(2 * earlier_edges);
    edge = end / 2;
    if (end % 2 == 0) return 1 + edge / edges_per_vertex;
  }
  return 0;
}

}  // namespace

Blueprint preferential_attachment_graph(const Parameters& parameters) {
  const std::uint64_t vertices = parameters.vertices(2);
  const std::uint64_t attach = parameters.integer("attach", 1, vertices - 1);
  const std::uint64_t seed = parameters.seed();
  const auto mean_edges = static_cast<double>(attach);
  return by_vertex(vertices, mean_edges, [=](std::uint64_t vertex, EdgeOutput& output) {
    if (vertex == 0) return;
    std::vector<std::uint64_t> targets(attach);
    for (std::uint64_t draw = 0; draw < attach; ++draw) {
      targets[draw] = attachment_target((vertex - 1) * attach + draw, attach, seed);
    }
    std::sort(targets.begin(), targets.end());
    targets.erase(std::unique(targets.begin(), targets.end()), targets.end());
    for (const std::uint64_t target : targets) output(target, vertex);
  });
}

// Chakrabarti, Zhan and Faloutsos: each draw descends into one quadrant of the matrix per bit.
Blueprint rmat_graph(const Parameters& parameters) {
  const std::uint64_t scale = parameters.integer("scale", 1, 30);
  const std::uint64_t draws =
      parameters.integer("m", 0, std::uint64_t{1} << 50, std::uint64_t{16} << scale);
  const double a = parameters.real("a", 0, 1, 0.57);
  const double b = parameters.real("b", 0, 1, 0.19);
  const double c = parameters.real("c", 0, 1, 0.19);
  if (a + b + c > 1 + 1e-12) parameters.fail("a + b + c must be at most 1");
  const std::uint64_t seed = parameters.seed();
  const auto emit = [=](Share share, EdgeOutput& output) {
    const std::uint64_t end = share.end(draws);
    for (std::uint64_t draw = share.begin(draws); draw < end; ++draw) {
      RandomStream random(seed, "rmat", draw);
      std::uint64_t row = 0;
      std::uint64_t column = 0;
      for (std::uint64_t bit = 0; bit < scale; ++bit) {
        const double roll = random.uniform();
        const std::uint64_t quadrant = (roll >= a) + (roll >= a + b) + (roll >= a + b + c);
        row = 2 * row + quadrant / 2;
        column = 2 * column + quadrant % 2;
      }
      output(row, column);
    }
  };
  return {std::uint64_t{1} << scale, static_cast<double>(draws), emit, parameters.flag("directed")};
}

}  // namespace lockstep::detail
