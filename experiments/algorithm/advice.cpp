#include "lockstep/experiments/algorithm/advice.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "lockstep/experiments/settings/general_settings.hpp"

namespace lockstep::experiments::detail {

std::string memory_advice(const Settings& settings) {
  std::string advice = "use more hosts";
  if (settings.whole("memory_limit") != 0) advice = "raise memory_limit, or use more ranks";
  if (settings.whole("threads") != 1) advice += ", or lower threads";
  for (const auto& [spec, value] : settings.entries()) {
    if (spec.name == "schedule" && value == SettingValue("parallel")) {
      advice += ", or set schedule=sequential";
    }
  }
  return advice;
}

std::vector<std::string> run_warnings(const GraphShape& shape, const Result& result,
                                      const Registry& registry) {
  const Settings& used = result.settings;
  const std::string& algorithm = used.text("algorithm");
  const Settings defaults = registry.settings_for(algorithm);
  std::vector<std::string> warnings;
  for (const auto& [spec, usual] : defaults.entries()) {
    if (is_general(spec.name) || used.was_read(spec.name)) continue;
    const std::optional<SettingValue>& value = used.value(spec.name);
    if (!value || value == usual) continue;
    warnings.push_back(fmt::format("{} = {} had no effect on this run of {}", spec.name,
                                   to_text(*value), algorithm));
  }
  if (result.decided && result.decided->unconfirmed != 0) {
    warnings.emplace_back(
        "some nodes called decide() where their output could not be seen, so they count as "
        "deciding "
        "when they halted; a protocol or generator should call decide(OUTPUT) with what it will "
        "return, and a step program's outputs be reported from the results of Simulation::run");
  }
  if (const Problem* problem = registry.problem_of(algorithm)) {
    std::ranges::copy(problem->warnings(shape, used), std::back_inserter(warnings));
  }
  return warnings;
}

}  // namespace lockstep::experiments::detail
