#pragma once

#include "lockstep/algorithms/sequential/certify/certified_spanner.hpp"
#include "lockstep/algorithms/sequential/long_paths/patch_draw.hpp"
#include "lockstep/algorithms/sequential/paths/ball.hpp"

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
  double length(const HalfEdge& arc) const {
    return scope_.rule.length(scope_.graph.edge(arc.edge));
  }
  bool blocked(const HalfEdge& arc) const { return certifier_.finder().blocked(arc); }

  std::span<const HalfEdge> sample(std::span<const HalfEdge> arcs) {
    arcs = sampled_arcs(arcs, random_);
    steps_ += steps_to_scan(arcs);
    return arcs;
  }

  void grow_ball(const WeightedEdge& ends, Heading heading) {
    const double limit = scope_.rule.limit(ends);
    const double rim = scope_.rule.rim(ends);
    ball_.restart(start_of(ends, heading));
    while (ball_.members().size() < most_patch_vertices && ball_.reaches_within(rim)) {
      const VertexId tail = ball_.settle();
      for (const HalfEdge& arc : sample(subgraph_.arcs(tail, heading))) {
        const double distance = ball_.distance(tail) + length(arc);
        if (distance <= limit && !blocked(arc)) ball_.offer(arc.head, distance, arc.edge);
      }
    }
  }

  EdgeIndex walk_to_ball(const WeightedEdge& ends, Heading heading, EdgeIndex excluded) {
    VertexId tail = start_of(ends, heading);
    double room = scope_.rule.limit(ends);
    PatchDraw draw;
    for (std::uint32_t hop = 0; hop < scope_.rule.hops && room >= 0; ++hop) {
      for (const HalfEdge& arc : sample(free_.arcs(tail, heading))) {
        if (ball_.distance(arc.head) + length(arc) > room) continue;
        if (arc.edge == excluded || subgraph_.contains(arc.edge) || blocked(arc)) continue;
        draw.enter(arc.edge, subgraph_.arcs(arc.head, heading).size(), random_);
      }
      const std::span<const HalfEdge> arcs = subgraph_.arcs(tail, heading);
      if (arcs.empty()) break;
      const HalfEdge& arc = arcs[random_.below(arcs.size())];
      if (blocked(arc)) break;
      room -= length(arc);
      tail = arc.head;
    }
    return draw.winner();
  }

  const Scope& scope_;
  const Subgraph& subgraph_;
  Subgraph free_;
  Certifier& certifier_;
  FastRandom& random_;
  Ball ball_;
  std::uint64_t steps_ = 0;
};

}  // namespace lockstep::detail
