#include "lockstep/algorithms/sequential/certify/scope.hpp"

#include "lockstep/algorithms/sequential/certify/certifier.hpp"
#include "lockstep/algorithms/sequential/paths/ball.hpp"

namespace lockstep::detail {
namespace {

/// Distances, ignoring directions, to the nearest end of an edge that might be dropped.
Ball distances_to_change(const Improvement& improvement, const Subgraph& kept, PathRule rule) {
  const Graph& graph = improvement.graph;
  Ball ball(graph.vertex_count(), rule.unit_lengths);
  for (EdgeIndex edge = 0; edge < graph.edge_count(); ++edge) {
    if (!improvement.changeable[edge] || !kept.contains(edge)) continue;
    ball.offer(graph.edge(edge).source, 0, no_edge);
    ball.offer(graph.edge(edge).target, 0, no_edge);
  }
  while (ball.radius() != Ball::unreached) {
    const VertexId tail = ball.settle();
    for (const Heading heading : {forward, backward}) {
      for (const HalfEdge& arc : kept.arcs(tail, heading)) {
        ball.offer(arc.head, ball.distance(tail) + rule.length(graph.edge(arc.edge)), arc.edge);
      }
      if (!graph.directed()) break;
    }
  }
  return ball;
}

/// Finds the kept edges on short walks between the ends of an edge; that includes its short paths.
class ShortWalks {
 public:
  ShortWalks(const Subgraph& kept, PathRule rule)
      : kept_(kept),
        rule_(rule),
        balls_{Ball(kept.graph().vertex_count(), rule.unit_lengths),
               Ball(kept.graph().vertex_count(), rule.unit_lengths)} {}

  void erase_from(EdgeSet& edges, const WeightedEdge& demand) {
    const double limit = rule_.loose_limit(demand);
    Ball& from_source = balls_[forward];
    Ball& to_target = balls_[backward];
    to_target.restart(demand.target);
    while (to_target.reaches_within(rule_.rim(demand))) {
      const VertexId tail = to_target.settle();
      for (const HalfEdge& arc : kept_.arcs(tail, backward)) {
        const double distance = to_target.distance(tail) + length(arc);
        if (arc.head != demand.source && distance <= limit) {
          to_target.offer(arc.head, distance, arc.edge);
        }
      }
    }
    from_source.restart(demand.source);
    while (from_source.radius() != Ball::unreached) {
      const VertexId tail = from_source.settle();
      for (const HalfEdge& arc : kept_.arcs(tail, forward)) {
        const double distance = from_source.distance(tail) + length(arc);
        if (distance + to_target.distance(arc.head) > limit) continue;
        edges[arc.edge] = false;
        if (arc.head != demand.target) from_source.offer(arc.head, distance, arc.edge);
      }
    }
  }

 private:
  double length(const HalfEdge& arc) const { return rule_.length(kept_.graph().edge(arc.edge)); }

  const Subgraph& kept_;
  PathRule rule_;
  std::array<Ball, 2> balls_;
};

}  // namespace

Scope find_scope(const Improvement& improvement) {
  const Graph& graph = improvement.graph;
  const PathRule rule = PathRule::of(graph, improvement.request, improvement.hop_limit);
  Scope scope{graph, improvement.request, rule, improvement.changeable,
              EdgeSet(graph.edge_count())};
  const Subgraph kept(graph, improvement.kept);
  const Ball change = distances_to_change(improvement, kept, rule);
  Certifier certifier(kept, improvement.request, rule);
  ShortWalks walks(kept, rule);
  for (EdgeIndex index = 0; index < graph.edge_count(); ++index) {
    if (kept.contains(index)) continue;
    const WeightedEdge& edge = graph.edge(index);
    const double detour =
        change.distance(edge.source) + change.distance(edge.target) + (rule.unit_lengths ? 1 : 0);
    if (!improvement.changeable[index] && detour > rule.loose_limit(edge)) continue;
    if (certifier.certify(index, Certifier::thorough)) {
      scope.demanded[index] = true;
    } else {
      scope.free[index] = false;
      walks.erase_from(scope.free, edge);
    }
  }
  for (EdgeIndex index = 0; index < graph.edge_count(); ++index) {
    if (scope.free[index]) scope.demanded[index] = true;
  }
  return scope;
}

double total_weight(const Graph& graph, const EdgeSet& edges) {
  double total = 0;
  for (EdgeIndex edge = 0; edge < graph.edge_count(); ++edge) {
    if (edges[edge]) total += graph.edge(edge).weight;
  }
  return total;
}

std::vector<EdgeIndex> restricted_to(const EdgeSet& set, std::vector<EdgeIndex> order) {
  std::erase_if(order, [&](EdgeIndex edge) { return !set[edge]; });
  return order;
}

}  // namespace lockstep::detail
