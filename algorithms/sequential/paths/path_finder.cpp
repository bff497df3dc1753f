#include "lockstep/algorithms/sequential/paths/path_finder.hpp"

#include <algorithm>
#include <limits>

#include "lockstep/sim/support/interruption.hpp"

namespace lockstep::detail {
namespace {

// Costs, in scanned arcs.
constexpr std::size_t lookup_steps = 4;
constexpr std::size_t search_steps = 16;
constexpr std::size_t heap_steps = 12;

}  // namespace

PathFinder::PathFinder(const Subgraph& subgraph, PathRule rule, FaultKind fault_kind)
    : subgraph_(subgraph),
      graph_(subgraph.graph()),
      rule_(rule),
      edge_faults_(fault_kind == FaultKind::edge),
      blocked_(edge_faults_ ? graph_.edge_count() : graph_.vertex_count()),
      visits_(rule.unit_lengths ? graph_.vertex_count() : 0),
      balls_{Ball(rule.unit_lengths ? 0 : graph_.vertex_count(), false),
             Ball(rule.unit_lengths ? 0 : graph_.vertex_count(), false)},
      compass_(rule.guided ? graph_.vertex_count() : 0) {
  for (Frontier& frontier : frontiers_) frontier.queue.resize(visits_.size());
}

bool PathFinder::find(EdgeIndex demand) {
  throw_if_cancelled();
  steps_ += search_steps;
  const WeightedEdge& edge = graph_.edge(demand);
  if (rule_.guided) return find_guided(edge);
  return rule_.unit_lengths ? find_by_hops(edge) : find_by_length(edge);
}

double PathFinder::path_weight() const {
  double weight = 0;
  for (const EdgeIndex edge : path_) weight += graph_.edge(edge).weight;
  return weight;
}

void PathFinder::append_elements(EdgeIndex demand, std::vector<Element>& elements) const {
  if (edge_faults_) {
    elements.insert(elements.end(), path_.begin(), path_.end());
    return;
  }
  VertexId vertex = graph_.edge(demand).source;
  for (const EdgeIndex edge : path().first(path_.size() - 1)) {
    vertex = other_end(graph_.edge(edge), vertex);
    elements.push_back(vertex);
  }
}

bool PathFinder::find_by_hops(const WeightedEdge& demand) {
  if (mark_ >= std::numeric_limits<std::uint32_t>::max() - 3) {
    std::fill(visits_.begin(), visits_.end(), Visit{});
    mark_ = 0;
  }
  mark_ += 2;
  for (const Heading heading : {forward, backward}) {
    const VertexId start = start_of(demand, heading);
    visits_[start] = {mark_ + heading, no_edge};
    Frontier& frontier = frontiers_[heading];
    frontier.queue[0] = start;
    frontier.first = 0;
    frontier.end = 1;
    frontier.volume = subgraph_.arcs(start, heading).size();
  }
  for (std::uint32_t left = rule_.hops; left > 0; --left) {
    const Heading cheaper =
        frontiers_[forward].volume <= frontiers_[backward].volume ? forward : backward;
    const std::size_t volume = frontiers_[cheaper].volume;
    if (volume == 0) return false;
    if (left == 1) return touch(cheaper, false);
    if ((volume > Subgraph::hub_degree && touch(cheaper, true)) || advance(cheaper)) return true;
  }
  return false;
}

// Looks for one edge between the frontiers. A hub asks for each vertex opposite instead of
// scanning.
bool PathFinder::touch(Heading heading, bool hubs_only) {
  const Frontier& near = frontiers_[heading];
  const Frontier& far = frontiers_[opposite(heading)];
  const std::uint32_t far_mark = mark_ + opposite(heading);
  const std::size_t asking_steps = lookup_steps * (far.end - far.first);
  for (std::size_t index = near.first; index < near.end; ++index) {
    const VertexId tail = near.queue[index];
    const std::span<const HalfEdge> arcs = subgraph_.arcs(tail, heading);
    if (arcs.size() > std::max(asking_steps, Subgraph::hub_degree)) {
      steps_ += asking_steps;
      for (std::size_t other = far.first; other < far.end; ++other) {
        const HalfEdge arc{far.queue[other], subgraph_.find(tail, far.queue[other], heading)};
        if (arc.edge == no_edge || blocked(arc)) continue;
        join(tail, arc, heading);
        return true;
      }
    } else if (!hubs_only) {
      steps_ += 2 + arcs.size() / 2;
      for (const HalfEdge& arc : arcs) {
        if (visits_[arc.head].mark != far_mark || blocked(arc)) continue;
        join(tail, arc, heading);
        return true;
      }
    }
  }
  return false;
}

// Moves a frontier on by one hop, unless it meets the other.
bool PathFinder::advance(Heading heading) {
  Frontier& near = frontiers_[heading];
  const std::uint32_t near_mark = mark_ + heading;
  const std::uint32_t far_mark = mark_ + opposite(heading);
  std::size_t end = near.end;
  std::size_t volume = 0;
  for (std::size_t index = near.first; index < near.end; ++index) {
    const VertexId tail = near.queue[index];
    const std::span<const HalfEdge> arcs = subgraph_.arcs(tail, heading);
    steps_ += 2 + arcs.size();
    for (const HalfEdge& arc : arcs) {
      Visit& visit = visits_[arc.head];
      if (visit.mark == near_mark || blocked(arc)) continue;
      if (visit.mark == far_mark) {
        join(tail, arc, heading);
        return true;
      }
      visit = {near_mark, arc.edge};
      near.queue[end++] = arc.head;
      volume += subgraph_.arcs(arc.head, heading).size();
    }
  }
  near.first = near.end;
  near.end = end;
  near.volume = volume;
  return false;
}

bool PathFinder::find_guided(const WeightedEdge& demand) {
  const std::span<const float> left = compass_.distances_to(demand.target);
  if (!left.empty() && follow_compass(demand, left)) return true;
  if (!find_by_length(demand)) return false;
  const std::size_t reached = balls_[forward].members().size() + balls_[backward].members().size();
  if (compass_.charge(demand.target, reached / 2, subgraph_, balls_[backward])) {
    steps_ += 2 * heap_steps * graph_.vertex_count();
  }
  return true;
}

// Goes on from the vertex that looks best, and never back to one. It may miss a short path.
bool PathFinder::follow_compass(const WeightedEdge& demand, std::span<const float> left) {
  constexpr double eagerness = 1.5;
  const double limit = rule_.limit(demand);
  Ball& come = balls_[forward];
  come.restart(demand.source);
  promising_.assign(1, {0, demand.source});
  while (!promising_.empty()) {
    std::ranges::pop_heap(promising_, std::greater());
    const VertexId tail = promising_.back().second;
    promising_.pop_back();
    const std::span<const HalfEdge> arcs = subgraph_.arcs(tail, forward);
    steps_ += heap_steps + 2 * arcs.size();
    for (const HalfEdge& arc : arcs) {
      if (come.distance(arc.head) != Ball::unreached || blocked(arc)) continue;
      const double distance = come.distance(tail) + graph_.edge(arc.edge).weight;
      if (distance + left[arc.head] > limit) continue;
      if (arc.head == demand.target) {
        balls_[backward].clear();
        join(tail, arc, forward);
        return true;
      }
      come.label(arc.head, distance, arc.edge);
      promising_.emplace_back(distance + eagerness * left[arc.head], arc.head);
      std::ranges::push_heap(promising_, std::greater());
    }
  }
  return false;
}

bool PathFinder::find_by_length(const WeightedEdge& demand) {
  const double limit = rule_.loose_limit(demand);
  balls_[forward].restart(demand.source);
  balls_[backward].restart(demand.target);
  std::array<std::size_t, 2> scanned{};
  while (true) {
    const std::array radius{balls_[forward].radius(), balls_[backward].radius()};
    const double gap = radius[forward] + radius[backward];
    if (gap > limit || gap == Ball::unreached) return false;
    const Heading heading = scanned[forward] <= scanned[backward] ? forward : backward;
    Ball& near = balls_[heading];
    const Ball& far = balls_[opposite(heading)];
    const VertexId tail = near.settle();
    const std::span<const HalfEdge> arcs = subgraph_.arcs(tail, heading);
    scanned[heading] += arcs.size();
    steps_ += heap_steps + 2 * arcs.size();
    for (const HalfEdge& arc : arcs) {
      if (blocked(arc)) continue;
      const double distance = radius[heading] + graph_.edge(arc.edge).weight;
      const double rest = far.distance(arc.head);
      if (distance + rest <= limit && rest != Ball::unreached) {
        join(tail, arc, heading);
        return (path_.size() <= rule_.hops && path_weight() <= rule_.limit(demand)) ||
               find_by_length_and_hops(demand);
      }
      if (distance + radius[opposite(heading)] <= limit) near.offer(arc.head, distance, arc.edge);
    }
  }
}

// Bellman-Ford from the source, for the rare case that the hop limit or a rounding error decides.
bool PathFinder::find_by_length_and_hops(const WeightedEdge& demand) {
  struct Walk {
    HalfEdge last;
    double length = 0;
    std::size_t prefix = 0;
  };
  const double limit = rule_.limit(demand);
  Ball& best = balls_[forward];
  best.restart(demand.source);
  std::vector<Walk> walks{{{demand.source, no_edge}, 0, 0}};
  std::size_t index = 0;
  for (std::uint32_t hop = 0; hop < rule_.hops && index < walks.size(); ++hop) {
    for (const std::size_t end = walks.size(); index < end; ++index) {
      const Walk walk = walks[index];
      for (const HalfEdge& arc : subgraph_.arcs(walk.last.head, forward)) {
        steps_ += 2;
        const double length = walk.length + graph_.edge(arc.edge).weight;
        if (length > limit || length >= best.distance(arc.head) || blocked(arc)) continue;
        best.offer(arc.head, length, arc.edge);
        walks.push_back({arc, length, index});
        if (arc.head != demand.target) continue;
        path_.clear();
        for (std::size_t at = walks.size() - 1; at != 0; at = walks[at].prefix) {
          path_.push_back(walks[at].last.edge);
        }
        std::reverse(path_.begin(), path_.end());
        return true;
      }
    }
  }
  return false;
}

// Reads off the path on which the search in `heading` met the other across `arc`.
void PathFinder::join(VertexId tail, const HalfEdge& arc, Heading heading) {
  const auto trace = [this](VertexId vertex, Heading side) {
    while (true) {
      const EdgeIndex via = rule_.unit_lengths ? visits_[vertex].via : balls_[side].via(vertex);
      if (via == no_edge) return;
      path_.push_back(via);
      vertex = other_end(graph_.edge(via), vertex);
    }
  };
  path_.clear();
  trace(heading == forward ? tail : arc.head, forward);
  std::reverse(path_.begin(), path_.end());
  path_.push_back(arc.edge);
  trace(heading == forward ? arc.head : tail, backward);
}

}  // namespace lockstep::detail
