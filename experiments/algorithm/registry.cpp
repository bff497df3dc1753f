#include "lockstep/experiments/algorithm/registry.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "lockstep/experiments/settings/general_settings.hpp"
#include "lockstep/support/error.hpp"
#include "lockstep/support/suggest.hpp"

namespace lockstep {
namespace {

std::vector<SettingSpec> settings_of_problem(const Algorithm& algorithm) {
  return algorithm.problem ? algorithm.problem->settings() : std::vector<SettingSpec>();
}

}  // namespace

void Registry::add(Algorithm algorithm) {
  const std::vector<SettingSpec> of_problem = settings_of_problem(algorithm);
  for (const SettingSpec& own : algorithm.settings) {
    if (!experiments::detail::is_general(own.name) &&
        std::ranges::count(of_problem, own.name, &SettingSpec::name) == 0)
      continue;
    throw InputError(fmt::format(
        "{} has a setting '{}', but Lockstep has one of that name already; give it another name",
        algorithm.name, own.name));
  }
  const auto namesake = std::ranges::find(algorithms_, algorithm.name, &Algorithm::name);
  if (namesake == algorithms_.end()) return algorithms_.push_back(std::move(algorithm));
  if (std::erase(built_in_, algorithm.name) == 0)
    throw std::logic_error("two algorithms are named " + algorithm.name);
  *namesake = std::move(algorithm);
}

const Algorithm& Registry::find(std::string_view name) const {
  const auto found = std::ranges::find(algorithms_, name, &Algorithm::name);
  if (found != algorithms_.end()) return *found;
  throw InputError(fmt::format("there is no algorithm '{}'{}; `lockstep algorithms` lists them",
                               name, detail::did_you_mean(name, names())));
}

std::vector<std::string> Registry::names() const {
  std::vector<std::string> all(algorithms_.size());
  std::ranges::transform(algorithms_, all.begin(), &Algorithm::name);
  return all;
}

Settings Registry::settings_for(std::string_view name) const {
  const Algorithm& algorithm = find(name);
  Settings settings(experiments::general_settings());
  for (const SettingSpec& spec : settings_of_problem(algorithm)) settings.declare(spec);
  for (const SettingSpec& spec : algorithm.settings) settings.declare(spec);
  for (const Algorithm& part : algorithms_) {
    if (!algorithm.may_run || !algorithm.may_run(part)) continue;
    for (const SettingSpec& spec : part.settings) settings.declare(spec);
  }
  settings.set("algorithm", algorithm.name);
  for (const auto& [setting, value] : algorithm.defaults) settings.set(setting, value);
  return settings;
}

GraphSource Registry::source_for(const Settings& settings) const {
  GraphSource source = experiments::graph_source(settings);
  const experiments::Problem* problem = problem_of(settings.text("algorithm"));
  if (problem == nullptr || !problem->tells_links_apart(settings))
    source.parallel_links = ParallelLinks::merge;
  source.may_leave_pairs_unlisted = problem != nullptr && problem->takes_unlisted_pairs(settings);
  source.needs_lengths = problem != nullptr && problem->needs_lengths(settings);
  return source;
}

std::vector<const experiments::Problem*> Registry::standing_problems() const {
  std::vector<const experiments::Problem*> standing;
  for (const Algorithm& algorithm : algorithms_) {
    const experiments::Problem* problem = algorithm.problem.get();
    if (problem != nullptr &&
        std::ranges::count(standing, problem->name(), &experiments::Problem::name) == 0 &&
        !problem->headline_settings().empty()) {
      standing.push_back(problem);
    }
  }
  return standing;
}

std::vector<SettingSpec> Registry::headline_settings() const {
  std::vector<SettingSpec> specs;
  for (const experiments::Problem* problem : standing_problems())
    std::ranges::copy(problem->headline_settings(), std::back_inserter(specs));
  return specs;
}

experiments::Result Registry::perform(const LoadedGraph& graph, Settings settings,
                                      RunHooks hooks) const {
  const Algorithm& algorithm = find(settings.text("algorithm"));
  return Experiment(graph, std::move(settings), *this, std::move(hooks))
      .perform(algorithm.run, algorithm.problem.get());
}

}  // namespace lockstep
