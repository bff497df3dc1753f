#include "lockstep/cli/sweep/plan.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "lockstep/sim/support/error.hpp"

namespace lockstep::detail {
namespace {

constexpr double most_runs = 100'000;

std::string placeholder(const std::string& key) { return '{' + key + '}'; }

bool is_variable(const Config& config, const std::string& key, const Registry& registry) {
  const GivenSetting* graph = config.find("graph");
  const auto uses_it = [&](const std::string& spec) {
    return spec.find(placeholder(key)) != std::string::npos;
  };
  const auto takes_it = [&](const Algorithm& algorithm) {
    return registry.settings_for(algorithm.name).knows(key);
  };
  return graph != nullptr && std::ranges::any_of(graph->values, uses_it) &&
         std::ranges::none_of(registry.algorithms(), takes_it);
}

PlannedRun plan_run(const Config& config, std::vector<std::string> values,
                    const std::vector<bool>& variables, const Registry& registry) {
  const std::vector<GivenSetting>& given = config.settings();
  Config single;
  for (std::size_t key = 0; key < given.size(); ++key) {
    if (!variables[key]) single.set({given[key].name, {values[key]}, given[key].origin});
  }
  Resolved resolved = resolve(single, registry);
  std::string spec = graph_source(resolved.settings).spec;
  for (std::size_t key = 0; key < given.size(); ++key) {
    const std::string marker = placeholder(given[key].name);
    bool used = false;
    for (auto at = spec.find(marker); at != std::string::npos;
         at = spec.find(marker, at + values[key].size())) {
      spec.replace(at, marker.size(), values[key]);
      used = true;
    }
    if (!used && !resolved.settings.knows(given[key].name)) values[key].clear();
  }
  resolved.settings.set("graph", spec);
  return {std::move(values), std::move(resolved.settings)};
}

}  // namespace

SweepPlan plan_sweep(Config config, const Registry& registry) {
  SweepPlan plan;
  plan.x = config.take("x").value_or("");
  const std::vector<GivenSetting>& given = config.settings();
  std::vector<bool> variables;
  double combinations = 1;
  for (const GivenSetting& setting : given) {
    plan.keys.push_back(setting.name);
    variables.push_back(is_variable(config, setting.name, registry));
    combinations *= static_cast<double>(setting.values.size());
  }
  if (combinations > most_runs) {
    throw InputError(fmt::format("the lists make {:.0f} runs, and a sweep takes at most {:.0f}",
                                 combinations, most_runs));
  }
  if (!plan.x.empty() && plan.x != "vertices" && plan.x != "edges" &&
      config.find(plan.x) == nullptr) {
    throw InputError(
        fmt::format("x must be vertices, edges or a key of the config, not '{}'", plan.x));
  }

  std::set<std::string> seen;
  for (std::size_t combination = 0; combination < static_cast<std::size_t>(combinations);
       ++combination) {
    std::vector<std::string> values(given.size());
    for (std::size_t key = given.size(), rest = combination; key-- > 0;
         rest /= given[key].values.size()) {
      values[key] = given[key].values[rest % given[key].values.size()];
    }
    PlannedRun run = plan_run(config, std::move(values), variables, registry);
    if (seen.insert(to_toml(run.settings)).second) plan.runs.push_back(std::move(run));
  }
  return plan;
}

}  // namespace lockstep::detail
