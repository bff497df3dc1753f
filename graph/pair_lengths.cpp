#include "lockstep/graph/pair_lengths.hpp"

#include <algorithm>
#include <cmath>
#include <memory>

namespace lockstep::detail {

std::optional<PairLengths> pair_lengths_of(const Graph& graph) {
  const std::uint64_t pairs = pairs_among(graph.vertex_count());
  if (graph.directed() || graph.edge_count() < pairs) return std::nullopt;
  const auto place = [](VertexId one, VertexId other) {
    return pairs_among(std::max(one, other)) + std::min(one, other);
  };
  const auto lengths = std::make_shared<std::vector<double>>(pairs, HUGE_VAL);
  for (const auto& [source, target, weight] : graph.edges()) {
    double& length = (*lengths)[place(source, target)];
    length = std::min(length, weight);
  }
  if (std::ranges::count(*lengths, HUGE_VAL) != 0) return std::nullopt;
  return PairLengths{graph.vertex_count(), [lengths, place](VertexId one, VertexId other) {
                       return (*lengths)[place(one, other)];
                     }};
}

// Prim's, which needs no list of the edges.
double spanning_tree_length(const PairLengths& lengths) {
  std::vector<std::pair<double, VertexId>> outside;
  for (VertexId vertex = 1; vertex < lengths.vertices; ++vertex)
    outside.emplace_back(HUGE_VAL, vertex);
  double total = 0;
  for (VertexId joined = 0; !outside.empty(); outside.pop_back()) {
    for (auto& [length, vertex] : outside)
      length = std::min(length, lengths.between(joined, vertex));
    std::iter_swap(std::ranges::min_element(outside), outside.end() - 1);
    total += outside.back().first;
    joined = outside.back().second;
  }
  return total;
}

}  // namespace lockstep::detail
