// After Takes and Kosters (2011): a search from one vertex bounds every other's eccentricity, and
// on most graphs a few searches leave no vertex that could beat the largest one found.
#include "lockstep/graph/diameter.hpp"

#include <algorithm>
#include <utility>

#include "lockstep/graph/adjacency.hpp"
#include "lockstep/support/interruption.hpp"

namespace lockstep {

std::uint32_t diameter_of(const Graph& graph) {
  constexpr std::uint32_t far = ~std::uint32_t{0};
  const Adjacency edges_at(graph, Adjacency::Side::both);
  std::vector<std::uint32_t> hops(graph.vertex_count(), far);
  std::vector<std::uint32_t> least(graph.vertex_count(), 0);
  std::vector<std::uint32_t> most(graph.vertex_count(), far);
  std::uint32_t diameter = 0;
  std::vector<VertexId> component;
  const auto search_from = [&](VertexId root) {
    detail::throw_if_cancelled();
    component.assign(1, root);
    hops[root] = 0;
    for (std::size_t next = 0; next < component.size(); ++next) {
      for (const Adjacency::Entry& entry : edges_at[component[next]]) {
        if (hops[entry.neighbour] != far) continue;
        hops[entry.neighbour] = hops[component[next]] + 1;
        component.push_back(entry.neighbour);
      }
    }
    const std::uint32_t eccentricity = hops[component.back()];
    diameter = std::max(diameter, eccentricity);
    for (const VertexId vertex : component) {
      const std::uint32_t apart = std::exchange(hops[vertex], far);
      least[vertex] = std::max({least[vertex], apart, eccentricity - apart});
      most[vertex] = std::min(most[vertex], eccentricity + apart);
    }
  };
  for (VertexId first = 0; first < graph.vertex_count(); ++first) {
    if (most[first] != far) continue;
    search_from(first);
    std::vector<VertexId> open = component;
    // Remote vertices raise the diameter, and central ones lower the others' bounds.
    for (bool remote = true;; remote = !remote) {
      std::erase_if(open, [&](VertexId vertex) { return most[vertex] <= diameter; });
      if (open.empty()) break;
      search_from(remote
                      ? std::ranges::max(open, {}, [&](VertexId vertex) { return most[vertex]; })
                      : std::ranges::min(open, {}, [&](VertexId vertex) { return least[vertex]; }));
    }
  }
  return diameter;
}

}  // namespace lockstep
