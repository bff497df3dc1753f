#include "lockstep/algorithms/sequential/priced/trade_search.hpp"

#include <algorithm>
#include <limits>

#include "lockstep/algorithms/sequential/order/annealing.hpp"
#include "lockstep/algorithms/sequential/order/edge_order.hpp"
#include "lockstep/algorithms/sequential/priced/shortcuts.hpp"
#include "lockstep/support/job_progress.hpp"

namespace lockstep::detail {
namespace {

/// Where edges are counted, one of average length has this much more energy. Of two spanners of
/// one size the shorter is the better start: its edges make more paths short.
constexpr double length_energy = 0.2;
/// Shortcuts are ranked by energy, tightness and a random share of the dropped edge's energy. Now
/// and then chance alone decides, so that every shortcut gets its turn.
constexpr double usual_whim = 0.5;
constexpr double wild_whim = 100;
constexpr double wild_share = 0.4;
/// The moves that begin by buying an edge at random, so that a path can gain two.
constexpr double head_start_share = 0.15;
/// How far from its ends a shortcut is looked for, for a demand other than the dropped edge.
constexpr std::size_t shortcut_reach = 40;
constexpr std::size_t steps_a_trade = 40;

/// An edge that the whole graph cannot satisfy is never worth a move.
Scope scope_of(const Network& network, const EdgeSet& start) {
  const Graph& graph = network.graph;
  const PathRule rule = PathRule::unlimited(graph, network.request);
  Subgraph all(graph, EdgeSet(graph.edge_count(), true));
  Certifier certifier(all, network.request, rule);
  EdgeSet free = network.existing;
  free.flip();
  for (EdgeIndex edge = 0; edge < graph.edge_count(); ++edge) {
    if (!free[edge] || !start[edge]) continue;
    all.remove(edge);
    free[edge] = certifier.certify(edge, Certifier::hasty);
    all.add(edge);
  }
  return {graph, network.request, rule, free, free};
}

class TradeSearch {
 public:
  TradeSearch(const Network& network, const Scope& scope, const EdgeSet& start, FastRandom& random)
      : network_(network),
        random_(random),
        scope_(scope),
        energies_(energies_of(network, start)),
        free_edges_(restricted_to(scope_.free, index_order(network.graph))),
        spanner_(scope_, start, start, restricted_to(scope_.demanded, index_order(network.graph))),
        shortcuts_(scope_, spanner_) {
    std::ranges::stable_sort(free_edges_, {}, [&](EdgeIndex edge) { return energies_[edge]; });
    spanner_.prune(free_edges_);
  }

  Traded run(const Cooling& cooling) {
    EdgeSet best = spanner_.subgraph().edges();
    std::pair<double, double> least = standing();
    Thermostat thermostat(cooling.hot, cooling.cold);
    for (const double first = steps(); cooling.steps > 0 && !free_edges_.empty();) {
      const double share = ProgressSpan::paced((steps() - first) / cooling.steps);
      if (share >= 1 || !ProgressSpan::report("trading edges", share, edge_count(best))) break;
      thermostat.set_progress(share);
      for (const EdgeIndex edge : free_edges_) {
        if (!spanner_.subgraph().contains(edge)) continue;
        if (ProgressSpan::must_end()) break;
        try_trade(edge, thermostat.tolerance(random_));
      }
      own_steps_ += steps_a_trade + free_edges_.size();
      if (const auto now = standing(); now < least) {
        least = now;
        best = spanner_.subgraph().edges();
      }
    }
    return {spanner_.subgraph().edges(), std::move(best)};
  }

 private:
  double steps() {
    return static_cast<double>(own_steps_ + shortcuts_.steps() + spanner_.certifier().steps());
  }

  /// The objective, and then the energy.
  std::pair<double, double> standing() const {
    std::pair<double, double> totals;
    for (const EdgeIndex edge : free_edges_) {
      if (!spanner_.subgraph().contains(edge)) continue;
      totals.first += network_.price(edge);
      totals.second += energies_[edge];
    }
    return totals;
  }

  EdgeIndex choose_shortcut(EdgeIndex demand, EdgeIndex dropped, double room) {
    const std::size_t reach = demand == dropped ? scope_.graph.vertex_count() : shortcut_reach;
    EdgeIndex chosen = no_edge;
    const double whim = random_.uniform() < wild_share ? wild_whim : usual_whim;
    double least = std::numeric_limits<double>::infinity();
    for (const auto [edge, tightness] : shortcuts_.find(demand, reach)) {
      if (edge == dropped || energies_[edge] > room) continue;
      const double score =
          energies_[edge] + energies_[dropped] * (tightness + whim * random_.uniform());
      if (score >= least) continue;
      least = score;
      chosen = edge;
    }
    return chosen;
  }

  void try_trade(EdgeIndex edge, double tolerance) {
    own_steps_ += steps_a_trade;
    const double least_energy = energies_[free_edges_.front()];
    double room = energies_[edge] * (1 + tolerance);
    spanner_.drop(edge);
    if (random_.uniform() < head_start_share) {
      const EdgeIndex first = shortcuts_.first_hop(edge, random_);
      if (first != no_edge && energies_[first] + least_energy <= room) {
        room -= energies_[first];
        spanner_.buy(first);
      }
    }
    for (EdgeIndex broken = spanner_.next_broken(); broken != no_edge;
         broken = spanner_.next_broken()) {
      const EdgeIndex shortcut =
          room >= least_energy ? choose_shortcut(broken, edge, room) : no_edge;
      if (shortcut == no_edge) return spanner_.roll_back();
      room -= energies_[shortcut];
      spanner_.buy(shortcut);
    }
    spanner_.commit();
  }

  const Network& network_;
  FastRandom& random_;
  const Scope& scope_;
  std::vector<double> energies_;
  /// From the least energy up.
  std::vector<EdgeIndex> free_edges_;
  CertifiedSpanner spanner_;
  ShortcutFinder shortcuts_;
  std::uint64_t own_steps_ = 0;
};

}  // namespace

std::vector<double> energies_of(const Network& network, const EdgeSet& start) {
  const Graph& graph = network.graph;
  const bool by_cost = network.request.minimises_cost();
  const auto measure = [&](EdgeIndex edge) {
    return by_cost ? network.costs[edge] : graph.edge(edge).weight;
  };
  const auto kept = static_cast<double>(std::count(start.begin(), start.end(), true));
  double mean = 0;
  for (EdgeIndex edge = 0; edge < graph.edge_count(); ++edge) {
    if (start[edge]) mean += measure(edge) / kept;
  }
  std::vector<double> energies(graph.edge_count());
  for (EdgeIndex edge = 0; edge < graph.edge_count(); ++edge) {
    const double share = mean > 0 ? std::min(measure(edge) / mean, 1e100) : measure(edge);
    energies[edge] = by_cost ? share : 1 + length_energy * share;
  }
  return energies;
}

Traded search_by_trades(const Network& network, const EdgeSet& start, const Cooling& cooling,
                        FastRandom& random) {
  return search_by_trades(network, scope_of(network, start), start, cooling, random);
}

Traded search_by_trades(const Network& network, const Scope& scope, const EdgeSet& start,
                        const Cooling& cooling, FastRandom& random) {
  return TradeSearch(network, scope, start, random).run(cooling);
}

}  // namespace lockstep::detail
