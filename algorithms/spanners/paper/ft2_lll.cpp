// Theorem 3.4: Algorithm 1 with alpha = O(log max degree), made to succeed by Moser and Tardos's
// resampling. While a bad event holds, the thresholds that it depends on are drawn again.
//
//   A(u,v): the edge is not kept and has at most r two-hop paths.
//   B(u):   u's neighbours buy over 4 alpha times the LP value of u's edges.
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "lockstep/algorithms/builtin.hpp"
#include "lockstep/algorithms/spanners/paper/central_lp.hpp"
#include "lockstep/algorithms/spanners/paper/lp_settings.hpp"
#include "lockstep/algorithms/spanners/problem/requirements.hpp"
#include "lockstep/algorithms/spanners/spanner_algorithm.hpp"
#include "lockstep/graph/adjacency.hpp"
#include "lockstep/sim/shard/collect.hpp"
#include "lockstep/support/error.hpp"
#include "lockstep/support/portable_math.hpp"

namespace lockstep::detail {
namespace {

class Resampler {
 public:
  Resampler(const Graph& graph, const std::vector<Fraction>& x, std::uint32_t faults, double alpha,
            std::uint64_t seed)
      : graph_(graph),
        x_(x),
        faults_(faults),
        alpha_(alpha),
        out_(graph, Adjacency::Side::out),
        in_(graph, Adjacency::Side::in),
        both_(graph, Adjacency::Side::both),
        thresholds_(draw_thresholds(graph.vertex_count(), seed)),
        redraws_(seed, "resample") {}

  /// Looks at every event once. Returns whether none held.
  bool sweep() {
    const std::uint64_t before = edge_resamplings + vertex_resamplings;
    for (EdgeIndex edge = 0; edge < graph_.edge_count(); ++edge) {
      if (is_unsatisfied(edge)) resample(edge_resamplings);
    }
    for (VertexId vertex = 0; vertex < graph_.vertex_count(); ++vertex) {
      if (is_overcharged(vertex)) resample(vertex_resamplings);
    }
    return edge_resamplings + vertex_resamplings == before;
  }

  EdgeSet spanner() const { return round_by_thresholds(graph_, x_, thresholds_, alpha_); }

  std::uint64_t edge_resamplings = 0;
  std::uint64_t vertex_resamplings = 0;

 private:
  bool is_kept(EdgeIndex index) const {
    const WeightedEdge& edge = graph_.edge(index);
    return buys(std::min(thresholds_[edge.source], thresholds_[edge.target]), alpha_, x_[index]);
  }

  // The two tests leave the vertices whose thresholds they depend on in `variables_`.

  bool is_unsatisfied(EdgeIndex index) {
    if (is_kept(index)) return false;
    const WeightedEdge& edge = graph_.edge(index);
    variables_ = {edge.source, edge.target};
    std::uint32_t paths = 0;
    const auto last_hops = in_[edge.target];
    for (const Adjacency::Entry& first : out_[edge.source]) {
      const auto last =
          std::ranges::lower_bound(last_hops, first.neighbour, {}, &Adjacency::Entry::neighbour);
      if (last == last_hops.end() || last->neighbour != first.neighbour) continue;
      variables_.push_back(first.neighbour);
      if (is_kept(first.edge) && is_kept(last->edge) && ++paths > faults_) return false;
    }
    return true;
  }

  bool is_overcharged(VertexId vertex) {
    variables_.clear();
    double value = 0;
    std::uint32_t bought = 0;
    for (const auto& [neighbour, edge] : both_[vertex]) {
      variables_.push_back(neighbour);
      value += to_real(x_[edge]);
      bought += buys(thresholds_[neighbour], alpha_, x_[edge]) ? 1 : 0;
    }
    return bought > 4 * alpha_ * value;
  }

  void resample(std::uint64_t& counter) {
    ++counter;
    for (const VertexId vertex : variables_) thresholds_[vertex] = redraws_.uniform();
  }

  const Graph& graph_;
  const std::vector<Fraction>& x_;
  std::uint32_t faults_;
  double alpha_;
  Adjacency out_;
  Adjacency in_;
  Adjacency both_;
  std::vector<double> thresholds_;
  RandomStream redraws_;
  std::vector<VertexId> variables_;
};

// With at most D neighbours, an event has at most D + 2 thresholds, and a threshold is in at most
// D^2 + 3D events. An event has probability below exp(-(alpha - 3) / 2), so this alpha meets the
// Local Lemma's e p (d + 1) <= 1.
double local_lemma_alpha(double degree) {
  return 5 + 2 * portable_log((degree + 2) * (degree * degree + 3 * degree) + 1);
}

void run_ft2_lll(Experiment& experiment) {
  require_stretch_two(experiment);
  if (experiment.shape().weighted) {
    throw InputError("ft2-lll is for unit costs only; add --unweighted, or use ft2-central");
  }
  Settings& settings = experiment.settings();
  const LpRequest request = derive_lp_request(experiment);
  const double needed_alpha = local_lemma_alpha(max_degree(experiment.graph()));
  settings.derive("alpha", needed_alpha);
  const double alpha = settings.real("alpha");
  const std::vector<Fraction> x = solve_central_lp(experiment, request);

  std::array<std::uint64_t, 3> counts{};
  auto& [edge_events, vertex_events, settled] = counts;
  experiment.build_on_root([&](const Graph& graph) {
    Resampler resampler(graph, x, request.faults, alpha, experiment.seed());
    bool done = false;
    for (auto left = settings.whole("max_sweeps"); !done && left > 0; --left)
      done = resampler.sweep();
    counts = {resampler.edge_resamplings, resampler.vertex_resamplings, done ? 1U : 0U};
    return resampler.spanner();
  });
  experiment.ranks().sum(counts);
  experiment.report("resamplings", static_cast<double>(edge_events + vertex_events));
  experiment.report("edge_event_resamplings", static_cast<double>(edge_events));
  experiment.report("cost_event_resamplings", static_cast<double>(vertex_events));
  if (settled == 0) {
    experiment.note(
        fmt::format("bad events remained after max_sweeps = {}; alpha = {} is too small",
                    settings.whole("max_sweeps"), alpha));
  }
  if (settled == 0 || alpha < needed_alpha) return;
  report_cost_ratio(experiment, 8 * alpha * (1 + request.gap), "Theorem 3.4: 8 alpha (1 + gap)");
}

}  // namespace

Algorithm ft2_lll_algorithm() {
  SpannerAlgorithm algorithm{
      .name = "ft2-lll",
      .summary = "Theorem 3.4: Algorithm 1 with Moser-Tardos resampling, for unit costs",
      .is_sequential = true,
      .settings = {SettingSpec::whole("max_sweeps", 1000, 1, 1e18,
                                      "passes over all events before resampling gives up")},
      .run = run_ft2_lll,
      .default_stretch = 2};
  algorithm.add_settings(lp_rounding_settings());
  return as_algorithm(algorithm);
}

}  // namespace lockstep::detail
