#include "lockstep/algorithms/sequential/priced/shortcuts.hpp"

#include <algorithm>

#include "lockstep/algorithms/sequential/order/edge_order.hpp"

namespace lockstep::detail {

namespace {

/// So that a move at a hub takes no longer on a larger graph.
std::span<const HalfEdge> first_few(std::span<const HalfEdge> arcs) {
  constexpr std::size_t most_arcs = 256;
  return arcs.first(std::min(arcs.size(), most_arcs));
}

}  // namespace

ShortcutFinder::ShortcutFinder(const Scope& scope, CertifiedSpanner& spanner)
    : scope_(scope),
      kept_(spanner.subgraph()),
      certifier_(spanner.certifier()),
      candidates_(scope.graph),
      balls_{Ball(scope.graph.vertex_count(), scope.rule.unit_lengths),
             Ball(scope.graph.vertex_count(), scope.rule.unit_lengths)} {
  for (const EdgeIndex edge : restricted_to(scope.free, index_order(scope.graph)))
    candidates_.add(edge);
}

void ShortcutFinder::grow(Heading heading, const WeightedEdge& demand, std::size_t reach) {
  const double limit = scope_.rule.limit(demand);
  const VertexId far_end = start_of(demand, opposite(heading));
  Ball& ball = balls_[heading];
  ball.restart(start_of(demand, heading));
  for (; reach > 0 && ball.reaches_within(scope_.rule.rim(demand)); --reach) {
    const VertexId tail = ball.settle();
    const std::span<const HalfEdge> arcs = first_few(kept_.arcs(tail, heading));
    steps_ += 12 + 2 * arcs.size();
    for (const HalfEdge& arc : arcs) {
      const double distance = ball.distance(tail) + scope_.rule.length(scope_.graph.edge(arc.edge));
      if (distance > limit || arc.head == far_end || certifier_.finder().blocked(arc)) continue;
      ball.offer(arc.head, distance, arc.edge);
    }
  }
}

EdgeIndex ShortcutFinder::first_hop(EdgeIndex demand, FastRandom& random) const {
  const WeightedEdge& ends = scope_.graph.edge(demand);
  const Heading heading = random.coin() ? forward : backward;
  VertexId tail = start_of(ends, heading);
  if (const auto kept = kept_.arcs(tail, heading); !kept.empty() && random.coin())
    tail = kept[random.below(kept.size())].head;
  const std::span<const HalfEdge> arcs = candidates_.arcs(tail, heading);
  const auto shorter =
      std::partition_point(arcs.begin(), arcs.end(),
                           [&](const HalfEdge& arc) {
                             return scope_.rule.length(scope_.graph.edge(arc.edge)) <=
                                    scope_.rule.length(ends);
                           }) -
      arcs.begin();
  if (shorter == 0) return no_edge;
  const EdgeIndex edge = arcs[random.below(shorter)].edge;
  return edge == demand || kept_.contains(edge) ? no_edge : edge;
}

std::span<const ShortcutFinder::Shortcut> ShortcutFinder::find(EdgeIndex demand,
                                                               std::size_t reach) {
  const WeightedEdge& ends = scope_.graph.edge(demand);
  const double limit = scope_.rule.limit(ends);
  certifier_.finder().set_blocked(certifier_.witness(), true);
  for (const Heading heading : {forward, backward}) grow(heading, ends, reach);
  certifier_.finder().set_blocked(certifier_.witness(), false);

  found_.clear();
  for (const VertexId tail : balls_[forward].members()) {
    for (const HalfEdge& arc : first_few(candidates_.arcs(tail, forward))) {
      ++steps_;
      const double to_head =
          balls_[forward].distance(tail) + scope_.rule.length(scope_.graph.edge(arc.edge));
      if (to_head > limit) break;
      const double whole = to_head + balls_[backward].distance(arc.head);
      if (whole <= limit && !kept_.contains(arc.edge))
        found_.push_back({arc.edge, limit > 0 ? whole / limit : 1});
    }
  }
  return found_;
}

}  // namespace lockstep::detail
