// Random regular graphs: pair the vertices' stubs at random, then switch away loops and repeats.
// Whether an edge repeats depends on all the others, so every share builds the whole graph.
#include <algorithm>
#include <optional>

#include "lockstep/graph/generators/family.hpp"
#include "lockstep/support/random.hpp"

namespace lockstep::detail {
namespace {

/// Adjacency lists with room for `degree` neighbours each.
class BoundedGraph {
 public:
  BoundedGraph(std::size_t vertices, std::size_t degree)
      : degree_(degree), neighbours_(vertices * degree), filled_(vertices) {}

  std::span<VertexId> neighbours(std::size_t vertex) {
    return {neighbours_.data() + vertex * degree_, filled_[vertex]};
  }

  bool can_join(VertexId a, VertexId b) {
    const auto known = neighbours(a);
    return a != b && std::find(known.begin(), known.end(), b) == known.end();
  }

  void join(VertexId a, VertexId b) {
    neighbours_[a * degree_ + filled_[a]++] = b;
    neighbours_[b * degree_ + filled_[b]++] = a;
  }

  void separate(VertexId a, VertexId b) {
    forget(a, b);
    forget(b, a);
  }

 private:
  void forget(VertexId vertex, VertexId neighbour) {
    const auto known = neighbours(vertex);
    *std::find(known.begin(), known.end(), neighbour) = known.back();
    --filled_[vertex];
  }

  std::size_t degree_;
  std::vector<VertexId> neighbours_;
  std::vector<VertexId> filled_;
};

/// Uses up a stub of `a` and one of `b` by turning some edge (c, d) into (a, c) and (b, d).
bool switch_in(BoundedGraph& graph, std::uint64_t vertices, VertexId a, VertexId b,
               RandomStream& random) {
  for (int attempt = 0; attempt < 1000; ++attempt) {
    const auto c = static_cast<VertexId>(random.below(vertices));
    const auto neighbours = graph.neighbours(c);
    if (neighbours.empty()) continue;
    const VertexId d = neighbours[random.below(neighbours.size())];
    if (!graph.can_join(a, c) || !graph.can_join(b, d)) continue;
    graph.separate(c, d);
    graph.join(a, c);
    graph.join(b, d);
    return true;
  }
  return false;
}

std::optional<BoundedGraph> try_pairing(std::uint64_t vertices, std::uint64_t degree,
                                        RandomStream& random) {
  std::vector<VertexId> stubs(vertices * degree);
  for (std::size_t stub = 0; stub < stubs.size(); ++stub)
    stubs[stub] = static_cast<VertexId>(stub / degree);
  random.shuffle(stubs);
  BoundedGraph graph(vertices, degree);
  std::vector<Edge> clashes;
  for (std::size_t stub = 0; stub < stubs.size(); stub += 2) {
    if (graph.can_join(stubs[stub], stubs[stub + 1])) {
      graph.join(stubs[stub], stubs[stub + 1]);
    } else {
      clashes.push_back({stubs[stub], stubs[stub + 1]});
    }
  }
  for (const auto [a, b] : clashes) {
    if (!switch_in(graph, vertices, a, b, random)) return std::nullopt;
  }
  return graph;
}

}  // namespace

Blueprint regular_graph(const Parameters& parameters) {
  const std::uint64_t vertices = parameters.vertices();
  const std::uint64_t degree = parameters.integer("degree", 0, vertices - 1);
  if (vertices * degree % 2 != 0) parameters.fail("n times degree must be even");
  if (vertices * degree > std::uint64_t{1} << 32)
    parameters.fail("n times degree must be at most 2^32");
  const std::uint64_t seed = parameters.seed();
  const auto emit = [=](Share share, EdgeOutput& output) {
    // Switches are hard to find in a dense graph, so that is made as the complement of a sparse
    // one.
    const bool complement = 2 * degree >= vertices;
    RandomStream random(seed, "regular");
    std::optional<BoundedGraph> graph;
    while (!graph)
      graph = try_pairing(vertices, complement ? vertices - 1 - degree : degree, random);
    for (std::uint64_t vertex = share.part; vertex < vertices; vertex += share.parts) {
      const auto neighbours = graph->neighbours(vertex);
      std::sort(neighbours.begin(), neighbours.end());
      if (complement) {
        for (std::uint64_t other = vertex + 1; other < vertices; ++other) {
          if (!std::binary_search(neighbours.begin(), neighbours.end(), other))
            output(vertex, other);
        }
      } else {
        for (const VertexId other : neighbours) {
          if (other > vertex) output(vertex, other);
        }
      }
    }
  };
  return {vertices, static_cast<double>(vertices * degree) / 2, emit};
}

}  // namespace lockstep::detail
