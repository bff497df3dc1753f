#include "lockstep/algorithms/spanners/spanner_algorithm.hpp"

#include <fmt/format.h>

#include "lockstep/algorithms/spanners/problem/link_terms.hpp"
#include "lockstep/algorithms/spanners/problem/old_formats.hpp"
#include "lockstep/algorithms/spanners/problem/spanner.hpp"
#include "lockstep/algorithms/spanners/problem/spanner_bound.hpp"
#include "lockstep/algorithms/spanners/refine/link_design.hpp"
#include "lockstep/algorithms/spanners/refine/plan_design.hpp"
#include "lockstep/algorithms/spanners/refine/refine.hpp"
#include "lockstep/algorithms/spanners/refine/tile_plan.hpp"
#include "lockstep/support/error.hpp"

namespace lockstep {
namespace {

/// Of wide clusters.
constexpr std::int64_t usual_passes = 3;

/// Of a time limit. The rest is for the check, the bound and the files.
constexpr double searching_share = 0.9;
constexpr double searching_share_before_bound = 0.7;

bool asks_for_refinement(const SpannerAlgorithm& algorithm, const Settings& settings) {
  return settings.flag("refine") || algorithm.always_refined;
}

void prepare_bound_and_time_limit(const SpannerAlgorithm& algorithm, Experiment& experiment) {
  const Settings& settings = experiment.settings();
  const bool is_bounded = settings.flag("lower_bound");
  const bool is_bounded_last = is_bounded && !detail::begin_bound_early(experiment);
  if (!settings.has("time_limit")) return;
  if (!asks_for_refinement(algorithm, settings) && !is_bounded) {
    throw InputError(
        fmt::format("time_limit is for searches and for the lower bound, and {} alone has neither; "
                    "add --refine",
                    algorithm.name));
  }
  experiment.limit_searches(settings.real("time_limit") *
                            (is_bounded_last ? searching_share_before_bound : searching_share));
}

void prepare_refinement(const SpannerAlgorithm& algorithm, Experiment& experiment) {
  Settings& settings = experiment.settings();
  const bool is_refined = asks_for_refinement(algorithm, settings);
  // Without passes only the repair is left, and that of tiles is the one that stands alone.
  if (is_refined && !experiment.links() &&
      settings.value("passes") == SettingValue(std::int64_t{0}))
    settings.derive("refine_radius", std::int64_t{1});
  const bool in_tiles = asks_for_tiles(settings);
  // A bound is proved in one place, which is what tiles are there to avoid.
  settings.derive("lower_bound", algorithm.always_refined && !in_tiles && !settings.has("budget"));
  if (settings.flag("refine") && !settings.old_rules().refines_from_all_edges)
    experiment.remember_own_edges();
  if (!in_tiles) {
    if (is_refined) settings.derive("passes", usual_passes);
    return;
  }
  if (!is_refined) {
    throw InputError(fmt::format(
        "round_budget and refine_radius are for auto and for refinement, and {} alone follows "
        "neither; add --refine",
        algorithm.name));
  }
  if (experiment.links()) {
    throw InputError(
        "where parallel links matter they are chosen in one place, and in no number of rounds; "
        "leave out round_budget and refine_radius, or use --set parallel_links=merge");
  }
  detail::reserve_rounds_for_tiles(experiment);
}

/// Plans and further candidates are for the algorithms that choose among links, in one place.
void refuse_unhonoured(const SpannerAlgorithm& algorithm, const Experiment& experiment) {
  const Settings& settings = experiment.settings();
  const std::optional<std::string> setting =
      adds_candidates(settings) ? "candidates" : planning_setting(settings);
  if (!setting) return;
  if (!algorithm.chooses_links) {
    throw InputError(fmt::format("{} cannot honour {}; use --algorithm auto or --algorithm greedy",
                                 algorithm.name, *setting));
  }
  if (asks_for_tiles(settings) || experiment.has_faults()) {
    throw InputError(fmt::format(
        "with {}, the links are chosen in one place and not in rounds; leave out {}", *setting,
        experiment.has_faults() ? "crashes and loss" : "round_budget and refine_radius"));
  }
}

void prepare_spanner(const SpannerAlgorithm& algorithm, Experiment& experiment) {
  refuse_unhonoured(algorithm, experiment);
  const Settings& settings = experiment.settings();
  experiment.links() = detail::links_that_matter(experiment.loaded(), settings);
  if (is_plan(settings)) detail::admit_plan(experiment);
  if (settings.has("budget") && settings.real("stretch") != algorithm.default_stretch)
    experiment.note("under a budget the run finds the stretch, so the one given is not used");
  prepare_refinement(algorithm, experiment);
  // With links, an algorithm that knows nothing of them works on the plain graph.
  if (!experiment.links()) {
    experiment.read_terms();
  } else if (experiment.has_faults()) {
    throw InputError(
        "crashes and loss are simulated on a list of edges with one between two vertices; use "
        "--set parallel_links=merge, or for points --set neighbours=K");
  }
  prepare_bound_and_time_limit(algorithm, experiment);
}

/// More edges never harm a spanner, so any algorithm's result can take those that must stay.
void add_existing_edges(Experiment& experiment) {
  std::vector<KeptEdges> kept = experiment.kept_edges();
  for (const LocalIndex vertex : experiment.graph().vertices()) {
    const KeptEdges existing = experiment.terms().existing_at(vertex);
    for (const Port port : IndexRange<Port>(experiment.graph().degree(vertex))) {
      kept[raw(vertex)].add(port, existing.arcs(port));
    }
  }
  experiment.set_subgraph(std::move(kept));
}

void finish_spanner(const SpannerAlgorithm& algorithm, Experiment& experiment) {
  const bool has_chosen = experiment.links() && algorithm.chooses_links;
  if (!experiment.subgraph() && !has_chosen)
    throw std::logic_error(algorithm.name + " gave no spanner");
  const bool is_asked = asks_for_refinement(algorithm, experiment.settings());
  detail::excuse_old_defaults(experiment.settings());
  if (experiment.is_final()) return;
  // A theorem speaks of the algorithm's own result, which is not the run's from here on.
  for (Bound& bound : experiment.findings().bounds) {
    if (is_asked || experiment.links() || experiment.terms().existing())
      bound.quantity += fmt::format(" of {} alone", algorithm.name);
  }
  if (experiment.links()) {
    if (!has_chosen) detail::choose_links_of_spanner(experiment);
    if (is_asked) detail::design_links(experiment, true);
    return;
  }
  if (experiment.terms().existing()) add_existing_edges(experiment);
  if (is_asked) refine(experiment);
}

bool is_base(const Algorithm& algorithm) {
  const detail::SpannerWays* ways = detail::spanner_ways(algorithm);
  return ways != nullptr && ways->as_base;
}

}  // namespace

Algorithm as_algorithm(const SpannerAlgorithm& spanner) {
  const auto run = [spanner](Experiment& experiment) {
    prepare_spanner(spanner, experiment);
    spanner.run(experiment);
    finish_spanner(spanner, experiment);
  };
  Algorithm algorithm{.name = spanner.name,
                      .summary = spanner.summary,
                      .settings = spanner.settings,
                      .run = run,
                      .problem = detail::spanner_problem({spanner.chooses_links, spanner.as_base}),
                      .defaults = {{"stretch", spanner.default_stretch}},
                      .may_run = spanner.runs_a_base ? is_base : nullptr};
  // Outside the model, IDs would only break ties, and names do that better.
  if (spanner.is_sequential) algorithm.defaults.emplace_back("ids", "names");
  return algorithm;
}

}  // namespace lockstep
