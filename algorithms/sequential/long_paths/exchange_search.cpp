#include "lockstep/algorithms/sequential/long_paths/exchange_search.hpp"

#include <algorithm>

#include "lockstep/algorithms/sequential/long_paths/patch_finder.hpp"
#include "lockstep/algorithms/sequential/order/annealing.hpp"
#include "lockstep/sim/jobs/job_progress.hpp"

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
      if (!ProgressSpan::report("exchanging edges", (steps() - first_step) / budget,
                                edge_count(best_)))
        break;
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
