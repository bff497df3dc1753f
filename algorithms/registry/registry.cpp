#include "lockstep/algorithms/registry/registry.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "lockstep/algorithms/experiment/experiment.hpp"
#include "lockstep/algorithms/experiment/goal_settings.hpp"
#include "lockstep/algorithms/experiment/link_terms.hpp"
#include "lockstep/algorithms/experiment/old_formats.hpp"
#include "lockstep/algorithms/problems/spanner.hpp"
#include "lockstep/algorithms/problems/spanner_bound.hpp"
#include "lockstep/algorithms/refine/link_design.hpp"
#include "lockstep/algorithms/refine/refine.hpp"
#include "lockstep/experiments/trial/general_settings.hpp"
#include "lockstep/sim/support/error.hpp"
#include "lockstep/sim/support/suggest.hpp"

namespace lockstep {

namespace {

void append(std::vector<SettingSpec>& specs, const std::vector<SettingSpec>& more) {
  specs.insert(specs.end(), more.begin(), more.end());
}

/// Those whose names no algorithm can take for a setting of its own.
std::vector<SettingSpec> reserved_settings() {
  using Spec = SettingSpec;
  std::vector<Spec> specs = experiments::graph_settings();
  append(specs,
         {Spec::text("algorithm", "auto", "what to run"),
          Spec::real("stretch", std::nullopt, 1, 1e6, "how much longer a distance may become"),
          Spec::whole("faults", 0, 0, 1e9, "how many failures the spanner must survive")});
  append(specs, experiments::execution_settings());
  return specs;
}

std::vector<SettingSpec> reserved_spanner_settings() {
  using Spec = SettingSpec;
  return {
      Spec::choice("fault_kind", "vertex", {"vertex", "edge"}, "what fails"),
      Spec::flag("refine", false, "repair, prune and search afterwards"),
      Spec::real("effort", 1, 0, 1e6, "refinement's search steps, as a multiple of the usual"),
      Spec::whole("passes", 3, 1, 1000, "decompositions in which refinement searches"),
      Spec::whole("verify_budget", 1'000'000, 1, 1e18,
                  "path searches for one edge before the check gives up on it"),
  };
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
  experiment.set_spanner(std::move(kept));
}

void finish_spanner(const Algorithm& algorithm, Experiment& experiment) {
  const bool has_chosen = experiment.links() && algorithm.chooses_links;
  if (!experiment.spanner() && !has_chosen)
    throw std::logic_error(algorithm.name + " gave no spanner");
  const bool is_asked = experiment.settings().flag("refine") || algorithm.always_refined;
  // Records of format 1 all have this set, which is no mistake to warn of.
  detail::goal_value(experiment.settings(), "hop_limit");
  if (experiment.refined()) return;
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

/// "Valid" would read as "valid with so many faults", when nothing has failed.
void refuse_unused_faults(const Settings& used) {
  if (used.was_read("faults") || used.whole("faults") == 0 || used.predate_format(3)) {
    return;
  }
  throw InputError(fmt::format(
      "{0} has no use for faults = {1}, which is what a spanner must survive; leave it out, and to "
      "make vertices fail during the run use --set crashes={1}",
      used.text("algorithm"), used.whole("faults")));
}

}  // namespace

std::vector<SettingSpec> common_settings() {
  std::vector<SettingSpec> specs = reserved_settings();
  append(specs, experiments::column_settings());
  append(specs, experiments::knowledge_settings());
  append(specs, experiments::fault_settings());
  return specs;
}

std::vector<SettingSpec> spanner_settings() {
  std::vector<SettingSpec> specs = reserved_spanner_settings();
  append(specs, detail::goal_settings());
  return specs;
}

void Registry::add_replaceable(Algorithm algorithm) {
  add(std::move(algorithm));
  replaceable_.push_back(algorithms_.back().name);
}

void Registry::add(Algorithm algorithm) {
  if (std::erase(replaceable_, algorithm.name) != 0) {
    algorithms_.erase(std::ranges::find(algorithms_, algorithm.name, &Algorithm::name));
  }
  if (std::ranges::count(algorithms_, algorithm.name, &Algorithm::name) != 0) {
    throw std::logic_error("two algorithms are named " + algorithm.name);
  }
  algorithms_.push_back(std::move(algorithm));
  is_built_in_ = false;
}

const Algorithm& Registry::find(std::string_view name) const {
  const auto found = std::ranges::find(algorithms_, name, &Algorithm::name);
  if (found != algorithms_.end()) return *found;
  throw InputError(fmt::format("there is no algorithm '{}'{}; `lockstep algorithms` lists them",
                               name, detail::did_you_mean(name, names())));
}

std::vector<std::string> Registry::names() const {
  std::vector<std::string> all;
  all.reserve(algorithms_.size());
  for (const Algorithm& algorithm : algorithms_) all.push_back(algorithm.name);
  return all;
}

void Registry::restore_defaults(int format_version, Settings& settings) const {
  detail::restore_old_defaults(format_version, settings);
}

GraphSource Registry::source_for(const Settings& settings) const {
  const Algorithm& algorithm = find(settings.text("algorithm"));
  GraphSource source = experiments::graph_source(settings);
  if (!algorithm.builds_spanner() || !detail::tells_links_apart(settings))
    source.parallel_links = ParallelLinks::merge;
  source.may_leave_pairs_unlisted = algorithm.chooses_links && detail::counts_lengths(settings);
  return source;
}

const experiments::Problem* Registry::problem_of(std::string_view name) const {
  const Algorithm& algorithm = find(name);
  return algorithm.builds_spanner() ? &detail::spanner_problem() : algorithm.problem.get();
}

std::vector<const experiments::Problem*> Registry::standing_problems() const {
  return {&detail::spanner_problem()};
}

experiments::Result Registry::perform(const LoadedGraph& graph, Settings settings,
                                      RunHooks hooks) const {
  const Algorithm& algorithm = find(settings.text("algorithm"));
  Experiment experiment(graph, std::move(settings), *this, hooks);
  const auto run = [&] {
    algorithm.run(experiment);
    if (algorithm.builds_spanner()) finish_spanner(algorithm, experiment);
  };
  experiments::Result result = experiment.perform(run, problem_of(algorithm.name));
  if (!algorithm.builds_spanner()) refuse_unused_faults(result.settings);
  if (algorithm.builds_spanner()) detail::add_lower_bound(graph, hooks, result);
  return result;
}

Settings Registry::settings_for(std::string_view name) const {
  const Algorithm& algorithm = find(name);
  std::vector<SettingSpec> specs = reserved_settings();
  if (algorithm.builds_spanner()) append(specs, reserved_spanner_settings());
  append(specs, algorithm.settings);
  for (const Algorithm& base : algorithms_) {
    if (algorithm.runs_a_base && base.as_base) append(specs, base.settings);
  }
  if (algorithm.builds_spanner()) append(specs, detail::goal_settings());
  append(specs, experiments::column_settings());
  append(specs, experiments::knowledge_settings());
  append(specs, experiments::fault_settings());
  Settings settings(specs);
  settings.set("algorithm", algorithm.name);
  if (algorithm.builds_spanner()) settings.set("stretch", algorithm.default_stretch);
  // Outside the model, IDs would only break ties, and names do that better.
  if (algorithm.kind == Algorithm::Kind::sequential_spanner &&
      std::ranges::count(algorithm.settings, "ids", &SettingSpec::name) == 0) {
    settings.set("ids", "names");
  }
  if (algorithm.always_refined && detail::has_goal_setting(settings, "lower_bound"))
    settings.set("lower_bound", true);
  return settings;
}

}  // namespace lockstep
