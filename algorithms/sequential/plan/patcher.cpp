#include "lockstep/algorithms/sequential/plan/patcher.hpp"

namespace lockstep::detail {
namespace {

/// The ways can be exponentially many, so the search settles for the best so far.
constexpr std::size_t most_ways_a_vertex = 50;
constexpr std::size_t spare_ways = 1000;
constexpr std::uint64_t queue_steps = 12;

/// So that a patch at a hub takes no longer on a larger graph.
std::span<const HalfEdge> first_few(std::span<const HalfEdge> arcs) {
  constexpr std::size_t most_arcs = 256;
  return arcs.first(std::min(arcs.size(), most_arcs));
}

}  // namespace

Patcher::Patcher(Survey& survey, const Tariff& tariff, FastRandom& random)
    : survey_(survey),
      brief_(survey.brief()),
      tariff_(tariff),
      random_(random),
      home_(brief_.graph().vertex_count(), false),
      settled_(brief_.graph().vertex_count(), true) {}

std::span<const EdgeIndex> Patcher::find(const Subgraph& design, DemandIndex demand,
                                         std::span<const Risk> faults, const Order& order) {
  patch_.clear();
  if (order.room < tariff_.least_energy()) return patch_;
  const Edge ends = brief_.demands[demand].ends;
  limit_ = survey_.limit(demand, faults) * (1 + brief_.network.request.search_tolerance);
  left_ = survey_.distances_to(ends.target, limit_);
  survey_.fail(faults);
  measure_ways_home(design, ends, order.reach);
  if (home_.distance(ends.source) <= limit_) return patch_;

  best_ = {.score = HUGE_VAL};
  ways_.clear();
  queue_.clear();
  settled_.clear();
  offer({.end = ends.source});
  const auto has_room = [&] {
    return ways_.size() < spare_ways + most_ways_a_vertex * settled_.members().size();
  };
  for (std::size_t reach = order.reach; reach > 0 && !queue_.empty() && has_room();) {
    std::ranges::pop_heap(queue_, std::greater());
    const auto [score, length, place] = queue_.back();
    queue_.pop_back();
    if (score + tariff_.least_energy() >= best_.score) break;
    if (length >= settled_.distance(ways_[place].end)) continue;
    settled_.offer(ways_[place].end, length, no_edge);
    extend(design, place, order);
    --reach;
  }
  for (const Way* way = &best_; best_.bought != no_edge && way != ways_.data();
       way = &ways_[way->prefix]) {
    if (way->bought != no_edge) patch_.push_back(way->bought);
  }
  return patch_;
}

void Patcher::measure_ways_home(const Subgraph& design, Edge ends, std::size_t reach) {
  const bool is_symmetric = !brief_.graph().directed();
  const std::span<const double> come =
      is_symmetric ? survey_.distances_to(ends.source, limit_) : left_;
  for (home_.restart(ends.target); reach > 0 && home_.radius() != Ball::unreached; --reach) {
    const VertexId tail = home_.settle();
    const std::span<const HalfEdge> arcs = first_few(design.arcs(tail, backward));
    survey_.steps += queue_steps + 2 * arcs.size();
    for (const HalfEdge& arc : arcs) {
      const double distance = home_.distance(tail) + brief_.length(arc.edge);
      if (distance + (is_symmetric ? come[arc.head] : 0) <= limit_ && !survey_.is_down(arc))
        home_.offer(arc.head, distance, arc.edge);
    }
  }
}

void Patcher::offer(const Way& way) {
  if (way.length >= settled_.distance(way.end)) return;
  survey_.steps += queue_steps;
  queue_.emplace_back(way.score, way.length, ways_.size());
  std::ranges::push_heap(queue_, std::greater());
  ways_.push_back(way);
}

void Patcher::extend(const Subgraph& design, std::uint32_t place, const Order& order) {
  const Way way = ways_[place];
  const double at_tail = tariff_.surcharge(design, way.end, way.bought == no_edge ? 1 : 2);
  const auto is_on_the_way = [&](const HalfEdge& arc, double length) {
    survey_.steps += 2;
    return length + left_[arc.head] <= limit_ && !survey_.is_down(arc);
  };
  for (const HalfEdge& arc : first_few(design.arcs(way.end, forward))) {
    const double length = way.length + brief_.length(arc.edge);
    if (is_on_the_way(arc, length)) offer({way.score, length, way.cost, arc.head, no_edge, place});
  }
  const auto links = survey_.links().arcs(way.end, forward);
  // A listed pair may well be served best by a long link of its own.
  for (const HalfEdge& arc : brief_.terms.demands ? links : first_few(links)) {
    const double length = way.length + brief_.length(arc.edge);
    const double least = tariff_.least_energy_from(arc.edge);
    if (length > limit_ || way.cost + least > order.room || way.score + least >= best_.score) break;
    if (!is_on_the_way(arc, length) || design.contains(arc.edge)) continue;
    const double price =
        tariff_.energy(arc.edge) + at_tail + tariff_.surcharge(design, arc.head, 1);
    if (way.cost + price > order.room || arc.edge == order.barred || brief_.barred[arc.edge])
      continue;
    Way longer{way.score + price + order.whim * random_.uniform(),
               length,
               way.cost + price,
               arc.head,
               arc.edge,
               place};
    if (const double whole = length + home_.distance(arc.head); whole <= limit_) {
      longer.score += limit_ > 0 ? order.thrift * whole / limit_ : 0;
      if (longer.score < best_.score) best_ = longer;
    } else if (longer.cost + tariff_.least_energy() <= order.room &&
               longer.score + tariff_.least_energy() < best_.score) {
      offer(longer);
    }
  }
}

}  // namespace lockstep::detail
