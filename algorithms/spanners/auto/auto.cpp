// The default: a distributed start chosen from the stretch, followed by refinement. It uses wide
// clusters and few iterations. Neither would do for the paper's proofs, but here validity comes
// from repair and size from search.
#include <fmt/format.h>

#include "lockstep/algorithms/builtin.hpp"
#include "lockstep/algorithms/spanners/auto/auto_protocol.hpp"
#include "lockstep/algorithms/spanners/auto/leader_job.hpp"
#include "lockstep/algorithms/spanners/paper/lp_settings.hpp"
#include "lockstep/algorithms/spanners/problem/request_in_clusters.hpp"
#include "lockstep/algorithms/spanners/refine/link_design.hpp"
#include "lockstep/algorithms/spanners/refine/network_design.hpp"
#include "lockstep/algorithms/spanners/refine/plan_design.hpp"
#include "lockstep/algorithms/spanners/refine/tile_search.hpp"
#include "lockstep/algorithms/spanners/spanner_algorithm.hpp"
#include "lockstep/support/exact_sum.hpp"

namespace lockstep::detail {

namespace {

constexpr std::int64_t default_iterations = 3;
/// Just enough inflation that an edge at one half is always bought.
constexpr double default_alpha = 2;

AutoPlan derive_auto_plan(Experiment& experiment, bool with_triangles) {
  Settings& settings = experiment.settings();
  const SpannerRequest request = request_of(experiment);
  const Decomposition wide = wide_decomposition(experiment.shape(), request);
  const std::uint32_t iterations = settings.count("iterations");
  const RefinementPlan refinement(experiment);
  const auto at_leader = [&](const std::optional<Rounding>& rounding) {
    return leader_task(experiment.shape(), refinement, rounding, experiment.seed());
  };
  if (request.stretch != 2) {
    return {LocalGreedyPlan(wide, request, experiment.seed(), iterations, Schedule::parallel),
            refinement, at_leader(std::nullopt)};
  }
  settings.derive("alpha", default_alpha);
  Rounding rounding{derive_lp_request(experiment), settings.real("alpha")};
  rounding.lp.with_triangles = with_triangles && !experiment.shape().directed;
  return {Ft2Plan{.cluster_lp = cluster_lp_task(wide, rounding.lp),
                  .iterations = iterations,
                  .schedule = Schedule::parallel,
                  .averaging = Averaging::tight,
                  .alpha = rounding.alpha},
          refinement, at_leader(rounding)};
}

/// The sum of one figure of the leaders' remarks.
template <class Figure>
double total_at_leaders(const Communicator& ranks, const std::vector<AutoResult>& nodes,
                        Figure figure) {
  ExactSum sum;
  for (const AutoResult& node : nodes) {
    if (!node.remark.empty()) sum.add(figure(LeaderRemark::decode(node.remark)));
  }
  ranks.sum(sum.digits());
  return sum.value();
}

void report_auto_lp(Experiment& experiment, std::vector<AutoResult>& nodes,
                    std::uint32_t iterations) {
  std::vector<Ft2Result> of_lp;
  of_lp.reserve(nodes.size());
  for (AutoResult& node : nodes) {
    // A leader's component is a cluster of every iteration.
    const ClusterAnswer of_component{
        {}, node.centre, true, LeaderRemark::decode(node.remark).of_lp};
    of_lp.emplace_back(std::move(node.ft2)).iterations.resize(iterations, of_component);
  }
  const auto value = [](const LeaderRemark& remark) { return remark.lp_value; };
  report_ft2_lp(experiment, of_lp, iterations, total_at_leaders(experiment.ranks(), nodes, value));
}

void report_auto_edges(Experiment& experiment, std::vector<AutoResult> nodes) {
  StageSizes sizes;
  for (std::size_t stage = 0; stage < sizes.size(); ++stage) {
    for (double SpannerSize::*figure : {&SpannerSize::edges, &SpannerSize::cost}) {
      sizes[stage].*figure =
          total_at_leaders(experiment.ranks(), nodes,
                           [&](const LeaderRemark& remark) { return remark.sizes[stage].*figure; });
    }
  }
  std::vector<Refined> edges;
  edges.reserve(nodes.size());
  for (AutoResult& node : nodes) edges.push_back(std::move(node.edges));
  report_refined(experiment, std::move(edges), sizes);
}

void note_method(Experiment& experiment, std::string_view start) {
  const bool has_costs = experiment.shape().weighted || experiment.terms().has_costs();
  experiment.note(fmt::format(
      "auto starts from {}, then repairs, prunes and searches for the {}", start,
      has_costs && request_of(experiment).minimises_cost() ? "least cost" : "fewest edges"));
}

/// A start from clusters, and then the passes of refinement.
void run_pipeline(Experiment& experiment, bool early_finish, bool with_triangles) {
  const AutoPlan plan = derive_auto_plan(experiment, with_triangles);
  const auto* ft2 = std::get_if<Ft2Plan>(&plan.start);
  if (!early_finish) experiment.plan_rounds(plan.rounds());
  note_method(experiment, ft2 != nullptr ? "the rounded LP" : "ft-greedy");
  std::vector<AutoResult> nodes = experiment.simulation().run_protocol([&](Node& node) {
    return early_finish ? auto_with_early_finish(node, plan) : auto_pipeline(node, plan);
  });
  experiment.report_clusters(nodes, &AutoResult::centre);
  if (ft2 != nullptr) report_auto_lp(experiment, nodes, ft2->iterations);
  report_auto_edges(experiment, std::move(nodes));
}

void run_auto(Experiment& experiment) {
  experiment.begin_searching();
  if (asks_for_tiles(experiment.settings())) return search_in_tiles(experiment, false);
  if (is_plan(experiment.settings()))
    return design_plan(experiment, experiment.settings().real("effort"));
  const bool early_finish = experiment.settings().flag("early_finish");
  const bool with_triangles = experiment.settings().flag("triangles");
  if (experiment.links()) {
    note_method(experiment, "the exact greedy spanner");
    design_links(experiment, false);
  } else if (needs_network_design(experiment)) {
    note_method(experiment, "the exact greedy spanner");
    design_network(experiment, early_finish);
  } else {
    run_pipeline(experiment, early_finish, with_triangles);
  }
}

}  // namespace

Algorithm auto_algorithm() {
  SpannerAlgorithm algorithm{
      .name = "auto",
      .summary = "the distributed pipeline that gives the smallest valid spanner",
      .settings =
          {SettingSpec::whole("iterations", default_iterations, 1, 1000,
                              "decompositions that the start is built from"),
           SettingSpec::flag("early_finish", true,
                             "a component of small diameter elects a leader, which does it all"),
           SettingSpec::flag(
               "triangles", true,
               "at stretch 2, undirected graphs start from the triangle LP, not the paper's")},
      .run = run_auto,
      .always_refined = true,
      .chooses_links = true};
  algorithm.add_settings(lp_rounding_settings());
  return as_algorithm(algorithm);
}

}  // namespace lockstep::detail
