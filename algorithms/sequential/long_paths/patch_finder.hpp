#pragma once

#include <algorithm>

#include "lockstep/algorithms/sequential/certify/certified_spanner.hpp"
#include "lockstep/algorithms/sequential/long_paths/small_ball.hpp"
#include "lockstep/algorithms/sequential/order/fast_random.hpp"

namespace lockstep::detail {

/// Picks at random an absent edge that would complete a short path for a broken demand.
class PatchFinder {
 public:
  PatchFinder(const Scope& scope, CertifiedSpanner& spanner, FastRandom& random)
      : scope_(scope),
        subgraph_(spanner.subgraph()),
        free_(scope.graph, scope.free),
        certifier_(spanner.certifier()),
        random_(random),
        ball_(scope.graph.vertex_count(), scope.rule.unit_lengths) {}

  /// The path avoids the certifier's witness. Returns no_edge if a brief look finds none.
  EdgeIndex find(EdgeIndex demand, EdgeIndex excluded) {
    const WeightedEdge& ends = scope_.graph.edge(demand);
    certifier_.finder().set_blocked(certifier_.witness(), true);
    Heading heading = random_.coin() ? forward : backward;
    EdgeIndex patch = no_edge;
    for (int side = 0; side < 2 && patch == no_edge; ++side, heading = opposite(heading)) {
      grow_ball(ends, opposite(heading));
      patch = walk_to_ball(ends, heading, excluded);
    }
    certifier_.finder().set_blocked(certifier_.witness(), false);
    return patch;
  }

  std::uint64_t steps() const { return steps_; }

 private:
  // How far the search for a patch looks: arcs at one vertex, and vertices around one end.
  static constexpr std::size_t most_arcs = 24;
  static constexpr std::size_t most_vertices = 48;
  static_assert(most_vertices + most_arcs <= SmallBall::capacity);

  double length(const HalfEdge& arc) const {
    return scope_.rule.length(scope_.graph.edge(arc.edge));
  }
  bool blocked(const HalfEdge& arc) const { return certifier_.finder().blocked(arc); }

  /// A random run of a hub's arcs; all of anyone else's.
  std::span<const HalfEdge> sample(std::span<const HalfEdge> arcs) {
    if (arcs.size() > most_arcs) {
      // Runs may hang over either end, or the first and last arcs would hardly ever be seen.
      const std::size_t end = 1 + random_.below(arcs.size() + most_arcs - 1);
      arcs = arcs.subspan(std::clamp(end, most_arcs, arcs.size()) - most_arcs, most_arcs);
    }
    steps_ += 4 + 2 * arcs.size();
    return arcs;
  }

  void grow_ball(const WeightedEdge& ends, Heading heading) {
    const double limit = scope_.rule.limit(ends);
    const double rim = scope_.rule.rim(ends);
    ball_.restart(start_of(ends, heading));
    while (ball_.size() < most_vertices) {
      const auto tail = ball_.settle_within(rim);
      if (!tail) return;
      for (const HalfEdge& arc : sample(subgraph_.arcs(tail->vertex, heading))) {
        const double distance = tail->distance + length(arc);
        if (distance <= limit && !blocked(arc)) ball_.offer(arc.head, distance);
      }
    }
  }

  EdgeIndex walk_to_ball(const WeightedEdge& ends, Heading heading, EdgeIndex excluded) {
    VertexId tail = start_of(ends, heading);
    double room = scope_.rule.limit(ends);
    EdgeIndex patch = no_edge;
    std::size_t total_odds = 0;
    for (std::uint32_t hop = 0; hop < scope_.rule.hops && room >= 0; ++hop) {
      for (const HalfEdge& arc : sample(free_.arcs(tail, heading))) {
        if (!ball_.contains(arc.head) || ball_.distance(arc.head) + length(arc) > room) continue;
        if (arc.edge == excluded || subgraph_.contains(arc.edge) || blocked(arc)) continue;
        // An edge to a well-connected vertex is likelier to serve the other broken demands too.
        const std::size_t degree = subgraph_.arcs(arc.head, heading).size();
        const std::size_t odds = degree * degree + 1;
        total_odds += odds;
        if (random_.below(total_odds) < odds) patch = arc.edge;
      }
      const std::span<const HalfEdge> arcs = subgraph_.arcs(tail, heading);
      if (arcs.empty()) break;
      const HalfEdge& arc = arcs[random_.below(arcs.size())];
      if (blocked(arc)) break;
      room -= length(arc);
      tail = arc.head;
    }
    return patch;
  }

  const Scope& scope_;
  const Subgraph& subgraph_;
  Subgraph free_;
  Certifier& certifier_;
  FastRandom& random_;
  SmallBall ball_;
  std::uint64_t steps_ = 0;
};

}  // namespace lockstep::detail
