#include "lockstep/algorithms/sequential/bound/detours.hpp"

#include <numeric>

#include "lockstep/algorithms/sequential/order/edge_order.hpp"

namespace lockstep::detail {

void Detours::index_links() {
  std::ranges::sort(links, {}, &Link::edge);
  const auto same_edge = [](const Link& a, const Link& b) { return a.edge == b.edge; };
  links.erase(std::unique(links.begin(), links.end(), same_edge), links.end());
  auto& first = first_incident;
  first.assign(vertices.size() + 1, 0);
  for (const Link& link : links) {
    ++first[link.from];
    ++first[link.to];
  }
  std::partial_sum(first.begin(), first.end(), first.begin());
  incident.resize(first.back());
  for (std::uint32_t index = 0; index < links.size(); ++index) {
    incident[--first[links[index].from]] = index;
    incident[--first[links[index].to]] = index;
  }
}

DetourFinder::DetourFinder(const Graph& graph, PathRule rule)
    : graph_(graph),
      rule_(rule),
      from_source_(graph.vertex_count(), rule.unit_lengths),
      to_target_(graph.vertex_count(), rule.unit_lengths),
      numbers_(graph.vertex_count()) {
  for (const EdgeIndex edge : index_order(graph)) graph_.add(edge);
}

bool DetourFinder::measure_to_target(const WeightedEdge& ends, std::uint64_t last_step) {
  const double limit = rule_.loose_limit(ends);
  to_target_.restart(ends.target);
  while (to_target_.reaches_within(rule_.rim(ends))) {
    const VertexId tail = to_target_.settle();
    for (const HalfEdge& arc : graph_.arcs(tail, backward)) {
      const double distance = to_target_.distance(tail) + length(arc);
      if (++steps_ > last_step) return false;
      if (distance > limit) break;
      if (arc.head != ends.source) to_target_.offer(arc.head, distance, arc.edge);
    }
  }
  return true;
}

std::uint32_t DetourFinder::number(VertexId vertex, Detours& detours) {
  std::uint32_t& known = numbers_[vertex];
  if (known >= detours.vertices.size() || detours.vertices[known] != vertex) {
    known = static_cast<std::uint32_t>(detours.vertices.size());
    detours.vertices.push_back(vertex);
  }
  return known;
}

std::optional<Detours> DetourFinder::find(const WeightedEdge& ends, EdgeIndex demand,
                                          std::uint64_t most_steps) {
  const std::uint64_t last_step = steps_ + most_steps;
  if (!measure_to_target(ends, last_step)) return std::nullopt;
  Detours detours;
  detours.demand = demand;
  detours.limit = rule_.loose_limit(ends);
  number(ends.source, detours);
  number(ends.target, detours);
  from_source_.restart(ends.source);
  while (from_source_.radius() != Ball::unreached) {
    const VertexId tail = from_source_.settle();
    for (const HalfEdge& arc : graph_.arcs(tail, forward)) {
      const double distance = from_source_.distance(tail) + length(arc);
      if (++steps_ > last_step) return std::nullopt;
      if (distance > detours.limit) break;
      const double rest = to_target_.distance(arc.head);
      if (arc.edge == demand || rest == Ball::unreached || distance + rest > detours.limit)
        continue;
      detours.links.push_back(
          {number(tail, detours), number(arc.head, detours), arc.edge, length(arc)});
      if (arc.head != ends.target) from_source_.offer(arc.head, distance, arc.edge);
    }
  }
  detours.index_links();
  return detours;
}

}  // namespace lockstep::detail
