#include "lockstep/sim/shard/partition.hpp"
#include "lockstep/support/error.hpp"

#ifdef LOCKSTEP_HAS_METIS

#include <metis.h>

#include <algorithm>
#include <limits>

namespace lockstep {

std::vector<int> detail::metis_owners(const Graph& graph, int ranks) {
  std::vector<int> owners(graph.vertex_count());
  // METIS cannot split what is smaller than the number of parts, and prints when asked to.
  if (ranks == 1 || graph.vertex_count() < 4U * ranks) {
    for (VertexId vertex = 0; vertex < owners.size(); ++vertex) owners[vertex] = vertex % ranks;
    return owners;
  }
  if (2ULL * graph.edge_count() + graph.vertex_count() >= std::numeric_limits<idx_t>::max()) {
    throw InputError("the graph is too large for METIS; use --set partition=block");
  }
  const Graph links({graph.vertex_count(), false, false},
                    {graph.edges().begin(), graph.edges().end()});
  std::vector<idx_t> loads(links.vertex_count(), 1);
  for (const WeightedEdge& link : links.edges()) {
    ++loads[link.source];
    ++loads[link.target];
  }
  std::vector<idx_t> starts(1, 0);
  for (const idx_t load : loads) starts.push_back(starts.back() + load - 1);
  std::vector<idx_t> neighbours(starts.back() + 1);
  std::vector<idx_t> next = starts;
  for (const WeightedEdge& link : links.edges()) {
    neighbours[next[link.source]++] = static_cast<idx_t>(link.target);
    neighbours[next[link.target]++] = static_cast<idx_t>(link.source);
  }
  auto vertices = static_cast<idx_t>(links.vertex_count());
  idx_t constraints = 1;
  idx_t parts = ranks;
  idx_t cut = 0;
  std::vector<idx_t> part_of(vertices);
  if (METIS_PartGraphKway(&vertices, &constraints, starts.data(), neighbours.data(), loads.data(),
                          nullptr, nullptr, &parts, nullptr, nullptr, nullptr, &cut,
                          part_of.data()) != METIS_OK) {
    throw std::runtime_error("METIS could not partition the graph; use --set partition=block");
  }
  std::ranges::copy(part_of, owners.begin());
  return owners;
}

}  // namespace lockstep

#else

std::vector<int> lockstep::detail::metis_owners(const Graph& /*graph*/, int /*ranks*/) {
  throw InputError("this build has no METIS; use --set partition=block, or build with METIS");
}

#endif
