#include "lockstep/algorithms/spanners/check/distances.hpp"

#include "lockstep/support/interruption.hpp"

namespace lockstep::detail {

ExposedGraph::ExposedGraph(const Graph& whole, const Risks& of_whole, const EdgeSet& links)
    : searchable(whole.subgraph(links)), risks(of_whole.within(links)) {}

Distances::Distances(const ExposedGraph& graph)
    : graph_(graph),
      is_down_(graph.searchable.graph.edge_count()),
      distances_(graph.searchable.graph.vertex_count(), HUGE_VAL),
      parents_(distances_.size()),
      is_wanted_(distances_.size()) {}

void Distances::fail(std::span<const Risk> faults) {
  for (const EdgeIndex edge : failed_) is_down_[edge] = false;
  failed_.clear();
  for (const Risk risk : faults)
    std::ranges::copy(graph_.risks.links_of(risk), std::back_inserter(failed_));
  for (const EdgeIndex edge : failed_) is_down_[edge] = true;
}

void Distances::measure_from(VertexId source, std::span<const VertexId> targets) {
  throw_if_cancelled();
  for (const VertexId vertex : reached_) distances_[vertex] = HUGE_VAL;
  std::size_t wanted = targets.empty() ? distances_.size() : 0;
  for (const VertexId target : targets) {
    wanted += is_wanted_[target] ? 0 : 1;
    is_wanted_[target] = true;
  }
  distances_[source] = 0;
  reached_.assign(1, source);
  for (heap_.assign(1, {0, source}); !heap_.empty();) {
    std::ranges::pop_heap(heap_, std::greater());
    const auto [distance, vertex] = heap_.back();
    heap_.pop_back();
    if (distance > distances_[vertex]) continue;
    if (is_wanted_[vertex] && --wanted == 0) break;
    steps += 12 + graph_.searchable.out[vertex].size();
    for (const auto [next, edge] : graph_.searchable.out[vertex]) {
      const double onward = distance + graph_.searchable.graph.edge(edge).weight;
      if (onward >= distances_[next] || is_down_[edge]) continue;
      if (distances_[next] == HUGE_VAL) reached_.push_back(next);
      distances_[next] = onward;
      parents_[next] = {vertex, edge};
      heap_.emplace_back(onward, next);
      std::ranges::push_heap(heap_, std::greater());
    }
  }
  for (const VertexId target : targets) is_wanted_[target] = false;
}

std::vector<VertexId> Distances::strong_component() const {
  std::vector<VertexId> members{reached_.front()};
  std::vector<bool> is_member(distances_.size());
  is_member[members.front()] = true;
  for (std::size_t next = 0; next < members.size(); ++next) {
    for (const auto [other, edge] : graph_.searchable.side(1)[members[next]]) {
      if (is_down_[edge] || is_member[other] || to(other) == HUGE_VAL) continue;
      is_member[other] = true;
      members.push_back(other);
    }
  }
  return members;
}

void Distances::append_risks(VertexId target, std::vector<Risk>& risks) const {
  risks.insert(risks.end(), {reached_.front(), target});
  for (VertexId vertex = target; to(vertex) != HUGE_VAL && vertex != reached_.front();
       vertex = parents_[vertex].neighbour)
    std::ranges::copy(graph_.risks.of(parents_[vertex].edge), std::back_inserter(risks));
}

}  // namespace lockstep::detail
