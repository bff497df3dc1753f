#include "lockstep/algorithms/sequential/paths/path_finder.hpp"

#include <algorithm>
#include <limits>

#include "lockstep/support/interruption.hpp"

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
      marks_(rule.unit_lengths ? graph_.vertex_count() : 0),
      balls_{Ball(rule.unit_lengths ? 0 : graph_.vertex_count(), false),
             Ball(rule.unit_lengths ? 0 : graph_.vertex_count(), false)},
      compass_(rule.guided ? graph_.vertex_count() : 0) {
  for (Frontier& frontier : frontiers_) frontier.queue.resize(marks_.size());
}

bool PathFinder::find(WeightedEdge demand) {
  throw_if_cancelled();
  steps_ += search_steps;
  scale_ = rule_.scale_for(demand);
  demand.weight *= scale_;
  if (rule_.guided) return find_guided(demand);
  return rule_.unit_lengths ? find_by_hops(demand) : find_by_length(demand);
}

bool PathFinder::is_cut_off_at_an_end(EdgeIndex demand, std::uint32_t most,
                                      std::vector<Element>& faults) const {
  const WeightedEdge& ends = graph_.edge(demand);
  for (const Heading heading : {forward, backward}) {
    const auto arcs = subgraph_.arcs(start_of(ends, heading), heading);
    // A parallel edge leads to the other end, which cannot fail.
    if (arcs.size() > most ||
        std::ranges::count(arcs, start_of(ends, opposite(heading)), &HalfEdge::head) != 0)
      continue;
    for (const HalfEdge& arc : arcs) faults.push_back(element(arc));
    return true;
  }
  return false;
}

double PathFinder::path_weight() const {
  double weight = 0;
  for (const EdgeIndex edge : path_) weight += length_of(edge);
  return weight;
}

void PathFinder::append_elements_from(VertexId source, std::vector<Element>& elements) const {
  if (edge_faults_) {
    elements.insert(elements.end(), path_.begin(), path_.end());
    return;
  }
  if (rule_.unit_lengths) {
    elements.insert(elements.end(), inner_vertices_.begin(), inner_vertices_.end());
    return;
  }
  VertexId vertex = source;
  for (const EdgeIndex edge : path().first(path_.size() - 1)) {
    vertex = other_end(graph_.edge(edge), vertex);
    elements.push_back(vertex);
  }
}

bool PathFinder::find_by_hops(const WeightedEdge& demand) {
  const std::uint64_t unused =
      first_mark_ + 2 * std::max(frontiers_[forward].end, frontiers_[backward].end);
  first_mark_ = static_cast<std::uint32_t>(unused);
  if (unused + 2 * marks_.size() > std::numeric_limits<std::uint32_t>::max()) {
    std::ranges::fill(marks_, 0);
    first_mark_ = 2;
  }
  for (const Heading heading : {forward, backward}) {
    const VertexId start = start_of(demand, heading);
    marks_[start] = first_mark_ + heading;
    Frontier& frontier = frontiers_[heading];
    frontier.queue[0] = {start};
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
    if (volume > Subgraph::hub_degree && (touch(cheaper, true) || (may_peek && peek(cheaper))))
      return true;
    if (advance(cheaper)) return true;
  }
  return false;
}

// Looks for one edge between the frontiers. A hub asks for each vertex opposite instead of
// scanning.
bool PathFinder::touch(Heading heading, bool hubs_only) {
  const Frontier& near = frontiers_[heading];
  const Frontier& far = frontiers_[opposite(heading)];
  const std::uint32_t first_mark = first_mark_;
  const std::size_t asking_steps = lookup_steps * (far.end - far.first);
  for (std::size_t index = near.first; index < near.end; ++index) {
    const VertexId tail = near.queue[index].vertex;
    const std::span<const HalfEdge> arcs = subgraph_.arcs(tail, heading);
    if (arcs.size() > std::max(asking_steps, Subgraph::hub_degree) &&
        !graph_.has_parallel_edges()) {
      steps_ += asking_steps;
      for (std::size_t other = far.first; other < far.end; ++other) {
        const VertexId head = far.queue[other].vertex;
        const HalfEdge arc{head, subgraph_.find(tail, head, heading)};
        if (arc.edge == no_edge || blocked(arc)) continue;
        join_frontiers(index, arc, heading);
        return true;
      }
    } else if (!hubs_only) {
      steps_ += 2 + arcs.size() / 2;
      for (const HalfEdge& arc : arcs) {
        const std::uint32_t mark = marks_[arc.head];
        if (mark < first_mark || mark % 2 == heading || blocked(arc)) continue;
        join_frontiers(index, arc, heading);
        return true;
      }
    }
  }
  return false;
}

// Two hubs mostly have a neighbour in common among the first few, which spares a scan of either.
bool PathFinder::peek(Heading heading) {
  constexpr std::size_t few = 64;
  Frontier& near = frontiers_[heading];
  for (std::size_t index = near.first; index < near.end; ++index) {
    const std::span<const HalfEdge> arcs = subgraph_.arcs(near.queue[index].vertex, heading);
    if (arcs.size() < 16 * few) break;
    for (const HalfEdge& first : arcs.first(few)) {
      const std::span<const HalfEdge> onward = subgraph_.arcs(first.head, heading);
      if (marks_[first.head] >= first_mark_ || blocked(first) || onward.size() > few) continue;
      steps_ += 2 + onward.size();
      for (const HalfEdge& second : onward) {
        const std::uint32_t mark = marks_[second.head];
        if (mark < first_mark_ || mark % 2 == heading || blocked(second)) continue;
        near.queue[near.end] = {first.head, first.edge, static_cast<std::uint32_t>(index)};
        join_frontiers(near.end++, second, heading);
        return true;
      }
    }
  }
  return false;
}

// Moves a frontier on by one hop, unless it meets the other.
bool PathFinder::advance(Heading heading) {
  Frontier& near = frontiers_[heading];
  const std::uint32_t first_mark = first_mark_;
  std::size_t end = near.end;
  std::size_t volume = 0;
  for (std::size_t index = near.first; index < near.end; ++index) {
    const VertexId tail = near.queue[index].vertex;
    const std::span<const HalfEdge> arcs = subgraph_.arcs(tail, heading);
    steps_ += 2 + arcs.size();
    for (const HalfEdge& arc : arcs) {
      if (blocked(arc)) continue;
      std::uint32_t& mark = marks_[arc.head];
      if (mark >= first_mark) {
        if (mark % 2 == heading) continue;
        near.end = end;
        join_frontiers(index, arc, heading);
        return true;
      }
      mark = static_cast<std::uint32_t>(first_mark + 2 * end + heading);
      near.queue[end++] = {arc.head, arc.edge, static_cast<std::uint32_t>(index)};
      volume += subgraph_.arcs(arc.head, heading).size();
    }
  }
  near.first = near.end;
  near.end = end;
  near.volume = volume;
  return false;
}

void PathFinder::join_frontiers(std::size_t near_place, const HalfEdge& arc, Heading heading) {
  const std::size_t far_place = (marks_[arc.head] - first_mark_) / 2;
  const auto trace = [&](Heading side) {
    const std::vector<Visit>& queue = frontiers_[side].queue;
    for (std::size_t place = side == heading ? near_place : far_place; place != 0;
         place = queue[place].from) {
      path_.push_back(queue[place].via);
      inner_vertices_.push_back(queue[place].vertex);
    }
  };
  path_.clear();
  inner_vertices_.clear();
  trace(forward);
  std::ranges::reverse(path_);
  std::ranges::reverse(inner_vertices_);
  path_.push_back(arc.edge);
  trace(backward);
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
      const double distance = come.distance(tail) + length_of(arc.edge);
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
    // A hub waits until the other end has done as much, which mostly finds the path.
    const auto load = [&](Heading side) {
      const std::size_t arcs = subgraph_.arcs(balls_[side].nearest(), side).size();
      return scanned[side] + (arcs > Subgraph::hub_degree ? arcs : 0);
    };
    const Heading heading = load(forward) <= load(backward) ? forward : backward;
    Ball& near = balls_[heading];
    const Ball& far = balls_[opposite(heading)];
    const VertexId tail = near.settle();
    const std::span<const HalfEdge> arcs = subgraph_.arcs(tail, heading);
    scanned[heading] += arcs.size();
    steps_ += heap_steps + 2 * arcs.size();
    for (const HalfEdge& arc : arcs) {
      if (blocked(arc)) continue;
      const double distance = radius[heading] + length_of(arc.edge);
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
        const double length = walk.length + length_of(arc.edge);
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
      const EdgeIndex via = balls_[side].via(vertex);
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
