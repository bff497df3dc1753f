#include "lockstep/algorithms/sequential/plan/survey.hpp"

#include <numeric>

#include "lockstep/algorithms/sequential/order/edge_order.hpp"
#include "lockstep/support/interruption.hpp"

namespace lockstep::detail {
namespace {

/// A table of all distances would be too large for more, and searches then go without.
constexpr VertexId most_surveyed_vertices = 4096;

// One group could take several paths of a fan. Without a tolerance, rounding could mislead it.
std::optional<PairLengths> lengths_for_fans(const Brief& brief) {
  if (brief.terms.demands || !brief.terms.groups.empty() ||
      brief.network.request.search_tolerance == 0)
    return std::nullopt;
  return pair_lengths_of(brief.graph());
}

}  // namespace

Survey::Survey(const Brief& brief)
    : stretch(brief.network.request.stretch),
      brief_(brief),
      links_(brief.graph()),
      links_by_length_(index_order(brief.graph())),
      pair_lengths_(lengths_for_fans(brief)),
      order_(brief.demands.size()),
      rows_(brief.graph().vertex_count()),
      vertex_outages_(brief.graph().vertex_count()),
      link_outages_(brief.graph().edge_count()),
      ball_(brief.graph().vertex_count(), false) {
  for (const EdgeIndex link : links_by_length_) links_.add(link);
  if (brief.terms.demands) {
    for (const Demand& demand : brief.demands) add_route(demand, {});
  }
  std::iota(order_.begin(), order_.end(), 0U);
  std::ranges::stable_sort(order_, {}, [&](DemandIndex demand) {
    const EdgeIndex link = brief.demands[demand].link;
    return std::pair(distance(demand, {}), link == Demand::no_link ? 0 : brief.network.price(link));
  });
}

std::span<const double> Survey::distances_to(VertexId target, double radius) {
  if (rows_.size() > most_surveyed_vertices) {
    rows_.front().distances.resize(rows_.size());
    return rows_.front().distances;
  }
  Row& row = rows_[target];
  if (radius <= row.radius) return row.distances;
  throw_if_cancelled();
  row.radius = std::max(radius, 2 * row.radius);
  row.distances.assign(rows_.size(), Ball::unreached);
  double furthest = 0;
  for (ball_.restart(target); ball_.radius() != Ball::unreached;) {
    const VertexId tail = ball_.settle();
    const double come = row.distances[tail] = ball_.distance(tail);
    for (const HalfEdge& arc : links_.arcs(tail, backward)) {
      const double distance = come + brief_.length(arc.edge);
      if (distance > (ball_.members().size() == rows_.size() ? furthest : row.radius)) break;
      if (distance < ball_.distance(arc.head)) furthest = std::max(furthest, distance);
      ball_.offer(arc.head, distance, arc.edge);
    }
  }
  if (ball_.members().size() == rows_.size()) row.radius = HUGE_VAL;
  return row.distances;
}

std::unique_ptr<Fans> Survey::fans_for(double fans_stretch) const {
  SpannerRequest request = brief_.network.request;
  request.stretch = fans_stretch;
  return pair_lengths_ ? std::make_unique<Fans>(*pair_lengths_, request) : nullptr;
}

void Survey::fail(std::span<const Risk> faults) {
  ++outage_;
  for (const Risk risk : faults) {
    if (brief_.risks.kind(risk) == Risks::Kind::vertex) {
      vertex_outages_[risk] = outage_;
      continue;
    }
    steps += brief_.risks.links_of(risk).size();
    for (const EdgeIndex link : brief_.risks.links_of(risk)) link_outages_[link] = outage_;
  }
}

// A*, as Dijkstra's on what each link adds to the distance that is left.
double Survey::shortest(Edge ends, const Subgraph& within, std::span<const Risk> faults) {
  const std::span<const double> left = distances_to(ends.target);
  fail(faults);
  path_.clear();
  if (left[ends.source] == Ball::unreached) return Ball::unreached;
  for (ball_.restart(ends.source); ball_.radius() < ball_.distance(ends.target);) {
    const VertexId tail = ball_.settle();
    steps += 12 + 2 * within.arcs(tail, forward).size();
    for (const HalfEdge& arc : within.arcs(tail, forward)) {
      if (is_down(arc)) continue;
      const double loss = std::max(0.0, brief_.length(arc.edge) + left[arc.head] - left[tail]);
      ball_.offer(arc.head, ball_.distance(tail) + loss, arc.edge);
    }
  }
  if (ball_.distance(ends.target) == Ball::unreached) return Ball::unreached;
  double length = 0;
  for (VertexId vertex = ends.target; vertex != ends.source;) {
    const EdgeIndex link = path_.emplace_back(ball_.via(vertex));
    length += brief_.length(link);
    vertex = other_end(brief_.graph().edge(link), vertex);
  }
  return length;
}

void Survey::add_route(const Demand& demand, std::vector<Risk> faults) {
  const double length = shortest(demand.ends, links_, faults);
  Route& route = routes_.emplace_back(Route{std::move(faults), length});
  for (const EdgeIndex link : path_) {
    for (const Risk risk : brief_.risks.of(link)) {
      if (!brief_.risks.voids(risk, demand)) route.risks.push_back(risk);
    }
  }
}

// A route that none of the faults cuts is the shortest under all of them.
double Survey::distance(DemandIndex demand, std::span<const Risk> faults) {
  const Demand& asked = brief_.demands[demand];
  if (asked.link != Demand::no_link) return brief_.length(asked.link);
  for (std::size_t place = demand;;) {
    Route& route = routes_[place];
    const auto cut = std::ranges::find_first_of(faults, route.risks);
    if (cut == faults.end()) return route.length;
    place = route.detours.try_emplace(*cut, routes_.size()).first->second;
    if (place < routes_.size()) continue;
    std::vector<Risk> more = route.faults;
    more.push_back(*cut);
    add_route(asked, std::move(more));
  }
}

double Survey::limit(DemandIndex demand, std::span<const Risk> faults) {
  const Demand& asked = brief_.demands[demand];
  return asked.limit_for(asked.stretch == Demand::unlimited ? 0 : distance(demand, faults),
                         stretch);
}

bool Survey::has_fixed_limit(DemandIndex demand) const {
  const Demand& asked = brief_.demands[demand];
  return asked.link != Demand::no_link || asked.stretch == Demand::unlimited ||
         routes_[demand].risks.empty();
}

}  // namespace lockstep::detail
