#include "lockstep/algorithms/sequential/long_paths/exchange_search.hpp"

#include <algorithm>

#include "lockstep/algorithms/sequential/order/annealing.hpp"

namespace lockstep::detail {
namespace {

// The budget at effort 1, and what a move costs beyond its searches.
constexpr double steps_a_kept_edge = 100'000;
constexpr double steps_a_free_edge = 8'000;
constexpr std::size_t steps_a_move = 40;

// Temperatures, in edges. Even trades do most of the work, so they can be low.
constexpr double hot = 0.2;
constexpr double cold = 0.08;

// The energy of an edge of average weight is 1 plus this.
constexpr double weight_energy = 0.2;

// How far the search for a patch looks: arcs at one vertex, and vertices around one end.
constexpr std::size_t most_arcs = 24;
constexpr std::size_t most_vertices = 48;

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
    while (ball_.members().size() < most_vertices && ball_.reaches_within(rim)) {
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
    EdgeIndex patch = no_edge;
    std::size_t total_odds = 0;
    for (std::uint32_t hop = 0; hop < scope_.rule.hops && room >= 0; ++hop) {
      for (const HalfEdge& arc : sample(free_.arcs(tail, heading))) {
        const double rest = ball_.distance(arc.head);
        if (rest == Ball::unreached || rest + length(arc) > room) continue;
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
  Ball ball_;
  std::uint64_t steps_ = 0;
};

class ExchangeSearch {
 public:
  ExchangeSearch(const Scope& scope, CertifiedSpanner& spanner, double weight_limit,
                 FastRandom& random)
      : scope_(scope),
        spanner_(spanner),
        random_(random),
        patches_(scope, spanner, random),
        best_(spanner.subgraph().edges()),
        spare_weight_(weight_limit - total_weight(scope.graph, best_)) {
    double kept = 0;
    double weight = 0;
    for (EdgeIndex edge = 0; edge < scope.graph.edge_count(); ++edge) {
      if (!scope.free[edge]) continue;
      free_edges_.push_back(edge);
      if (!best_[edge]) continue;
      ++kept;
      weight += scope.graph.edge(edge).weight;
    }
    if (!scope.rule.unit_lengths && weight > 0) weight_price_ = weight_energy * kept / weight;
  }

  EdgeSet run(double budget) {
    const double first_step = steps();
    Thermostat thermostat(hot, cold);
    std::int64_t best_growth = 0;
    while (steps() - first_step < budget) {
      thermostat.set_progress((steps() - first_step) / budget);
      for (const EdgeIndex edge : free_edges_) {
        if (spanner_.subgraph().contains(edge)) try_move(edge, thermostat.tolerance(random_));
      }
      own_steps_ += free_edges_.size();
      if (growth_ > best_growth) continue;
      best_growth = growth_;
      for (const EdgeIndex edge : free_edges_) best_[edge] = spanner_.subgraph().contains(edge);
    }
    return best_;
  }

 private:
  double steps() const {
    return static_cast<double>(own_steps_ + patches_.steps() + spanner_.certifier().steps());
  }
  double weight(EdgeIndex edge) const { return scope_.graph.edge(edge).weight; }

  // Of two spanners of one size the lighter is the better start: its edges make more paths short.
  double energy(EdgeIndex edge) const { return 1 + weight_price_ * weight(edge); }

  void try_move(EdgeIndex edge, double tolerance) {
    own_steps_ += steps_a_move;
    double room = tolerance + energy(edge);
    double spare_weight = spare_weight_ + weight(edge);
    spanner_.drop(edge);
    for (EdgeIndex broken = spanner_.next_broken(); broken != no_edge;
         broken = spanner_.next_broken()) {
      const EdgeIndex patch = room >= 1 ? patches_.find(broken, edge) : no_edge;
      if (patch == no_edge) return spanner_.roll_back();
      room -= energy(patch);
      if (!scope_.rule.unit_lengths) spare_weight -= weight(patch);
      if (room < 0 || spare_weight < 0) return spanner_.roll_back();
      spanner_.buy(patch);
    }
    spanner_.commit();
    spare_weight_ = spare_weight;
    growth_ += std::ssize(spanner_.bought()) - 1;
  }

  const Scope& scope_;
  CertifiedSpanner& spanner_;
  FastRandom& random_;
  PatchFinder patches_;
  EdgeSet best_;
  double spare_weight_;
  double weight_price_ = 0;
  std::vector<EdgeIndex> free_edges_;
  std::int64_t growth_ = 0;  // In edges, since the start.
  std::uint64_t own_steps_ = 0;
};

}  // namespace

double exchange_budget(const Scope& scope, const EdgeSet& kept, double effort) {
  double steps = 0;
  for (EdgeIndex edge = 0; edge < scope.graph.edge_count(); ++edge) {
    if (scope.free[edge]) steps += kept[edge] ? steps_a_kept_edge : steps_a_free_edge;
  }
  return effort * steps;
}

EdgeSet search_by_exchange(const Scope& scope, CertifiedSpanner& spanner, double weight_limit,
                           double budget, FastRandom& random) {
  return ExchangeSearch(scope, spanner, weight_limit, random).run(budget);
}

}  // namespace lockstep::detail
