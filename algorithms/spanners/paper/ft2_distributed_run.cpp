// The observer's side of Algorithm 2: its constants, and its figures.
#include <algorithm>

#include "lockstep/algorithms/builtin.hpp"
#include "lockstep/algorithms/spanners/paper/ft2_distributed.hpp"
#include "lockstep/algorithms/spanners/paper/lp_settings.hpp"
#include "lockstep/algorithms/spanners/problem/requirements.hpp"
#include "lockstep/algorithms/spanners/spanner_algorithm.hpp"
#include "lockstep/algorithms/toolkit/decomposition_settings.hpp"
#include "lockstep/algorithms/toolkit/shared_settings.hpp"
#include "lockstep/support/exact_sum.hpp"
#include "lockstep/support/portable_math.hpp"

namespace lockstep::detail {
namespace {

double fractional_cost(const Shard& graph, const std::vector<Ft2Result>& nodes) {
  ExactSum cost;
  for (const LocalIndex vertex : graph.vertices()) {
    auto value = nodes[raw(vertex)].x.begin();
    const std::uint32_t first = graph.first_port(vertex);
    for (std::uint32_t place = 0; value != nodes[raw(vertex)].x.end(); ++place) {
      const Port port{graph.arranged(first + place) - first};
      const bool directed = graph.shape().directed;
      if (graph.has(vertex, port, Arc::out)) {
        const bool is_source = directed || graph.id(vertex) < graph.neighbours(vertex)[raw(port)];
        if (is_source) cost.add(graph.weight(vertex, port) * to_real(*value));
        ++value;
      }
      if (directed && graph.has(vertex, port, Arc::in)) ++value;
    }
  }
  graph.ranks().sum(cost.digits());
  return cost.value();
}

/// Each partition's bounds sum to a bound on the whole LP (Lemma 3.8); this is the best of them.
LpFigures with_best_lower_bound(double value, Experiment& experiment,
                                const std::vector<Ft2Result>& nodes, std::uint32_t iterations) {
  double best = 0;
  std::uint64_t unconverged = 0;
  for (std::uint32_t iteration = 0; iteration < iterations; ++iteration) {
    ExactSum bound;
    for (const Ft2Result& node : nodes) {
      const LpRemark remark = LpRemark::decode(node.iterations[iteration].remark);
      bound.add(std::max(remark.lower_bound, 0.0));
      unconverged += remark.converged ? 0 : 1;
    }
    experiment.ranks().sum(bound.digits());
    best = std::max(best, bound.value());
  }
  unconverged = experiment.ranks().sum(unconverged);
  note_unconverged_lps(experiment, unconverged);
  return {value, best, unconverged == 0};
}

std::uint64_t least_padded(const Communicator& ranks, const std::vector<Ft2Result>& nodes,
                           std::uint32_t iterations) {
  std::uint64_t most_missed = 0;
  for (const Ft2Result& node : nodes) {
    most_missed = std::max<std::uint64_t>(
        most_missed, std::ranges::count(node.iterations, false, &ClusterAnswer::padded));
  }
  return iterations - ranks.max(most_missed);
}

/// Padded half the time, a vertex is so in a quarter of 8 ln(n/d) iterations, by Hoeffding.
double papers_iterations(const Experiment& experiment) {
  return 8 * (log_vertices(experiment.shape()) + log_confidence(experiment.settings()));
}

Ft2Plan derive_plan(Experiment& experiment) {
  Settings& settings = experiment.settings();
  const double log_events = log_vertices(experiment.shape()) + log_confidence(settings);
  Ft2Plan plan;
  if (settings.has("epsilon")) {
    // The solver's gap and the scale share the 1 + epsilon. A vertex may miss `slack` of the
    // iterations and expects to miss half that, so Chernoff's bound asks for 6 ln(n/d) / slack.
    const double epsilon = settings.real("epsilon");
    const double gap = std::min(0.01, epsilon / 4);
    const LpRequest request = derive_lp_request(experiment, gap);
    plan.scale = (1 + epsilon) / (1 + std::min(gap, request.gap));
    const double slack = 1 - 1 / plan.scale;
    plan.cluster_lp = cluster_lp_task(
        derive_decomposition(experiment, slack / 5, slack / 10).decomposition, request);
    plan.iterations = derive_iterations(settings, 6 * log_events / slack);
  } else {
    const LpRequest request = derive_lp_request(experiment);
    plan.cluster_lp = cluster_lp_task(derive_decomposition(experiment).decomposition, request);
    plan.iterations = derive_iterations(settings, papers_iterations(experiment));
  }
  plan.cluster_lp.decomposition.shifted = settings.text("decomposition") == "miller-peng-xu";
  plan.schedule = schedule_from(settings);
  plan.averaging = settings.text("averaging") == "tight" ? Averaging::tight : Averaging::paper;
  plan.alpha = derive_alpha(experiment);
  return plan;
}

/// What Theorem 3.9's own constants come to on this run's schedule, whatever the settings have made
/// of them.
void report_theorem(Experiment& experiment, Schedule schedule) {
  const Settings& settings = experiment.settings();
  const double loss = std::min(usual_cut_off_loss, settings.real("failure_probability"));
  const ClusterTask task{
      Decomposition::padded(experiment.shape().vertices, usual_stop_probability, loss)};
  const double in_turn =
      schedule == Schedule::parallel ? 1 : std::ceil(papers_iterations(experiment));
  experiment.report("rounds_in_theory", in_turn * static_cast<double>(task.rounds()) + 2);
  experiment.report("alpha_in_theory", proved_alpha(experiment));
}

/// Theorem 3.9 needs Algorithm 1's alpha, and every vertex padded in 1 / scale of the iterations.
/// Chernoff's bound gives the second, except with the failure probability.
bool meets_hypotheses(Experiment& experiment, const Ft2Plan& plan) {
  const double padded = derive_decomposition(experiment).padding_probability;
  const double needed = 1 / plan.scale;
  if (plan.alpha < proved_alpha(experiment) || padded <= needed) return false;
  const double divergence = needed * portable_log(needed / padded) +
                            (1 - needed) * portable_log((1 - needed) / (1 - padded));
  return plan.iterations * divergence >=
         log_vertices(experiment.shape()) + log_confidence(experiment.settings());
}

void report_bounds(Experiment& experiment, const Ft2Plan& plan) {
  if (!meets_hypotheses(experiment, plan)) return;
  experiment.report_bound({"rounds", static_cast<double>(experiment.rounds_so_far()),
                           static_cast<double>(plan.copies().rounds() + 3),
                           plan.schedule == Schedule::parallel
                               ? "Theorem 3.9 with the iterations at once: (3R + 1) + 3"
                               : "Theorem 3.9: t (3R + 1) + 3"});
  // The paper's average costs at most `scale` times the mean of the iterations' solutions, each of
  // which is within the gap of a lower bound. Nothing limits the cost of the tight one.
  if (plan.averaging != Averaging::paper) return;
  report_cost_ratio(experiment,
                    2 * plan.alpha * plan.scale * (1 + experiment.settings().real("gap")),
                    "Theorem 3.9, in expectation: 2 alpha scale (1 + gap)");
}

void run_ft2_distributed(Experiment& experiment) {
  require_stretch_two(experiment);
  const Ft2Plan plan = derive_plan(experiment);
  experiment.plan_rounds(plan.rounds());
  std::vector<Ft2Result> nodes =
      experiment.simulation().run_protocol([&](Node& node) { return ft2_distributed(node, plan); });
  report_ft2_lp(experiment, nodes, plan.iterations);
  experiment.report_clusters(nodes, [](const Ft2Result& node) {
    return node.iterations.empty() ? 0 : node.iterations.front().centre;
  });
  experiment.set_subgraph(take_kept_edges(std::move(nodes)));
  experiment.mark_announced();
  report_theorem(experiment, plan.schedule);
  report_bounds(experiment, plan);
}

}  // namespace

void report_ft2_lp(Experiment& experiment, const std::vector<Ft2Result>& nodes,
                   std::uint32_t iterations, double solved_apart) {
  // What is left of the clusters' solutions then bounds nothing.
  if (experiment.has_faults()) return;
  const double value = fractional_cost(experiment.graph(), nodes) + solved_apart;
  experiment.report_lp(with_best_lower_bound(value, experiment, nodes, iterations));
  experiment.report("least_padded_iterations",
                    static_cast<double>(least_padded(experiment.ranks(), nodes, iterations)));
}

Algorithm ft2_distributed_algorithm() {
  SpannerAlgorithm algorithm{
      .name = "ft2-distributed",
      .summary = "Algorithm 2: decomposition, cluster LPs, averaging, threshold rounding",
      .settings = {schedule_setting(Schedule::sequential),
                   SettingSpec::choice("averaging", "paper", {"paper", "tight"},
                                       "scale the mean by 4, or average padded iterations only"),
                   SettingSpec::choice(
                       "decomposition", "padded", {"padded", "miller-peng-xu"},
                       "the paper's, or one of connected clusters in which a vertex sends once"),
                   iterations_setting(),
                   SettingSpec::real("epsilon", std::nullopt, 1e-4, 3,
                                     "solve the LP to within 1 + epsilon in place of 4")},
      .run = run_ft2_distributed,
      .default_stretch = 2};
  algorithm.add_settings(lp_rounding_settings());
  algorithm.add_settings(decomposition_settings());
  return as_algorithm(algorithm);
}

}  // namespace lockstep::detail
