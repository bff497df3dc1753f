#include "lockstep/algorithms/sequential/paths/fans.hpp"

#include <algorithm>
#include <cmath>

#include "lockstep/support/interruption.hpp"

namespace lockstep::detail {
namespace {

/// More would take longer to go through than a search does.
constexpr std::size_t most_fans_a_vertex = 128;

}  // namespace

FanFinder::FanFinder(const PairLengths& lengths)
    : lengths_(lengths), ball_(lengths.vertices, false), is_taken_(lengths.vertices) {}

std::span<const FanFinder::Path> FanFinder::find(const Subgraph& spanner,
                                                 const WeightedEdge& demand, double stretch,
                                                 std::size_t count) {
  throw_if_cancelled();
  paths_.clear();
  if (spanner.arcs(demand.source, forward).size() < count ||
      !std::isnormal(stretch * demand.weight))
    return {};
  // Haste finds a path sooner, but may pass a vertex on a way that is too long.
  while (paths_.size() < count &&
         (find_path(spanner, demand, stretch, stretch) || find_path(spanner, demand, stretch, 1))) {
  }
  for (const VertexId vertex : taken_) is_taken_[vertex] = false;
  taken_.clear();
  if (paths_.size() < count) paths_.clear();
  return paths_;
}

bool FanFinder::find_path(const Subgraph& spanner, const WeightedEdge& demand, double stretch,
                          double haste) {
  const double limit = stretch * demand.weight;
  const auto left_from = [&](VertexId vertex) {
    return vertex == demand.target ? 0 : lengths_.between(vertex, demand.target);
  };
  const auto is_used = [&](const HalfEdge& arc) {
    return is_taken_[arc.head] ||
           (arc.head == demand.target && std::ranges::count(paths_, Path{arc.edge}) != 0);
  };
  ball_.clear();
  ball_.label(demand.source, 0, no_edge);
  for (promising_.assign(1, {0, demand.source}); !promising_.empty();) {
    std::ranges::pop_heap(promising_, std::greater());
    const auto [promise, tail] = promising_.back();
    promising_.pop_back();
    const double come = ball_.distance(tail);
    const double left = left_from(tail);
    if (tail != demand.source && promise > come + haste * left) continue;
    if (tail != demand.source && left < demand.weight && come + stretch * left <= limit) {
      Path& path = paths_.emplace_back();
      for (VertexId vertex = tail; vertex != demand.source;) {
        if (vertex != demand.target) is_taken_[taken_.emplace_back(vertex)] = true;
        path.push_back(ball_.via(vertex));
        vertex = other_end(spanner.graph().edge(path.back()), vertex);
      }
      std::ranges::reverse(path);
      return true;
    }
    for (const HalfEdge& arc : spanner.arcs(tail, forward)) {
      const double distance = come + spanner.graph().edge(arc.edge).weight;
      const double known = ball_.distance(arc.head);
      if (distance >= known || (haste > 1 && known != Ball::unreached) || is_used(arc)) continue;
      const double rest = left_from(arc.head);
      if (distance + rest > limit) continue;
      ball_.label(arc.head, distance, arc.edge);
      promising_.emplace_back(distance + haste * rest, arc.head);
      std::ranges::push_heap(promising_, std::greater());
    }
  }
  return false;
}

Fans::Fans(PairLengths lengths, const SpannerRequest& request)
    : lengths_(std::move(lengths)),
      stretch_(request.stretch),
      spokes_a_fan_(std::size_t{request.faults} + 1),
      finder_(lengths_),
      spokes_(lengths_.vertices) {}

bool Fans::cover(const WeightedEdge& demand) {
  const double limit = stretch_ * demand.weight;
  const auto leads_there = [&](const Spoke& spoke) {
    const double left = spoke.end == demand.target ? 0 : lengths_.between(spoke.end, demand.target);
    return left < demand.weight && spoke.length + stretch_ * left <= limit;
  };
  if (!std::isnormal(limit)) return false;
  const std::span<Spoke> spokes = spokes_[demand.source];
  for (std::size_t first = 0; first < spokes.size(); first += spokes_a_fan_) {
    const std::span<Spoke> fan = spokes.subspan(first, spokes_a_fan_);
    if (!std::ranges::all_of(fan, leads_there)) continue;
    if (first != 0) std::rotate(spokes.begin(), fan.begin(), fan.end());
    return true;
  }
  return false;
}

bool Fans::settle(const Subgraph& spanner, const WeightedEdge& demand) {
  if (cover(demand)) return true;
  std::vector<Spoke> fan;
  for (const FanFinder::Path& path : finder_.find(spanner, demand, stretch_, spokes_a_fan_)) {
    Spoke& spoke = fan.emplace_back(Spoke{demand.source, 0});
    for (const EdgeIndex edge : path) {
      const WeightedEdge& link = spanner.graph().edge(edge);
      spoke = {other_end(link, spoke.end), spoke.length + link.weight};
    }
  }
  const auto at_target = std::ranges::count(fan, demand.target, &Spoke::end);
  if (fan.empty() || at_target > 0) tight_.push_back(demand);
  // For another demand, an end that two paths share could fail.
  if (at_target <= 1) {
    std::vector<Spoke>& spokes = spokes_[demand.source];
    spokes.insert(spokes.begin(), fan.begin(), fan.end());
    spokes.resize(std::min(spokes.size(), most_fans_a_vertex * spokes_a_fan_));
  }
  return !fan.empty();
}

}  // namespace lockstep::detail
