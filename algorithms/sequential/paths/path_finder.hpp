// Finds a short path between the ends of an edge, avoiding blocked vertices or edges. Searches run
// from both ends, and are exact: they fail only if there is no such path.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "lockstep/algorithms/sequential/paths/ball.hpp"
#include "lockstep/algorithms/sequential/paths/compass.hpp"
#include "lockstep/algorithms/sequential/paths/path_rule.hpp"
#include "lockstep/algorithms/sequential/paths/subgraph.hpp"

namespace lockstep::detail {

/// What can fail: a VertexId or an EdgeIndex, by FaultKind.
using Element = std::uint32_t;

class PathFinder {
 public:
  /// Searches see later changes to `subgraph`, which must outlive the finder.
  PathFinder(const Subgraph& subgraph, PathRule rule, FaultKind fault_kind);

  const PathRule& rule() const { return rule_; }
  /// For the searches that follow. Where paths count hops, only `hops` matters.
  void set_limits(double stretch, std::uint32_t hops) {
    rule_.stretch = stretch;
    rule_.hops = hops;
  }

  /// `faults` are among what is blocked, and do not change an edge's limit.
  bool find(EdgeIndex demand, std::span<const Element> /*faults*/ = {}) {
    return find(graph_.edge(demand));
  }
  /// The same for an edge that the graph need not have.
  bool find(WeightedEdge demand);

  /// Whether so many faults can take all arcs at an end. If so, they are appended to `faults`.
  bool is_cut_off_at_an_end(EdgeIndex demand, std::uint32_t most,
                            std::vector<Element>& faults) const;

  /// The path last found, from the demand's source to its target.
  std::span<const EdgeIndex> path() const { return path_; }

  /// The sum of that path's weights, as the rule scales them for its demand.
  double path_weight() const;

  /// Appends the elements whose failure would cut that path.
  void append_elements(EdgeIndex demand, std::vector<Element>& elements) const {
    append_elements_from(graph_.edge(demand).source, elements);
  }
  void append_elements_from(VertexId source, std::vector<Element>& elements) const;

  Element element(const HalfEdge& arc) const { return edge_faults_ ? arc.edge : arc.head; }
  bool blocked(const HalfEdge& arc) const { return blocked_[element(arc)] != 0; }
  void set_blocked(std::span<const Element> elements, bool blocked) {
    for (const Element each : elements) blocked_[each] = blocked ? 1 : 0;
  }

  /// A measure of the work done so far: about one step for each arc looked at.
  std::uint64_t steps() const { return steps_; }

  /// Whether a path between two hubs may be a hop longer than the shortest, which is far quicker.
  bool may_peek = true;

 private:
  /// How a breadth-first search came to a vertex: by which edge, from which place in its queue.
  struct Visit {
    VertexId vertex = 0;
    EdgeIndex via = no_edge;
    std::uint32_t from = 0;
  };

  /// The vertices that one end has reached; those from `first` on have `volume` arcs to scan.
  struct Frontier {
    std::vector<Visit> queue;
    std::size_t first = 0;
    std::size_t end = 0;
    std::size_t volume = 0;
  };

  double length_of(EdgeIndex edge) const { return scale_ * graph_.edge(edge).weight; }
  bool find_by_hops(const WeightedEdge& demand);
  bool touch(Heading heading, bool hubs_only);
  bool peek(Heading heading);
  bool advance(Heading heading);
  void join_frontiers(std::size_t near_place, const HalfEdge& arc, Heading heading);
  bool find_guided(const WeightedEdge& demand);
  bool follow_compass(const WeightedEdge& demand, std::span<const float> left);
  bool find_by_length(const WeightedEdge& demand);
  bool find_by_length_and_hops(const WeightedEdge& demand);
  void join(VertexId tail, const HalfEdge& arc, Heading heading);

  const Subgraph& subgraph_;
  const Graph& graph_;
  PathRule rule_;
  double scale_ = 1;
  bool edge_faults_;
  std::vector<std::uint8_t> blocked_;
  std::vector<EdgeIndex> path_;
  std::uint64_t steps_ = 0;

  /// By vertex: `first_mark_` + 2 * its place in a queue + that queue's Heading, or less if the
  /// search has not reached it. So a path is read off without a look at the graph.
  std::vector<std::uint32_t> marks_;
  std::uint32_t first_mark_ = 2;
  /// Of a path found by hops.
  std::vector<VertexId> inner_vertices_;
  std::array<Frontier, 2> frontiers_;
  std::array<Ball, 2> balls_;
  Compass compass_;
  std::vector<std::pair<double, VertexId>> promising_;
};

}  // namespace lockstep::detail
