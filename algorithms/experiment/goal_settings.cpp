#include "lockstep/algorithms/experiment/goal_settings.hpp"

#include <algorithm>

namespace lockstep::detail {
namespace {

const Settings::Entry* find_goal_entry(const Settings& settings, std::string_view name) {
  const std::string& help = std::ranges::find(goal_settings(), name, &SettingSpec::name)->help;
  for (const Settings::Entry& entry : settings.entries()) {
    if (entry.spec.name == name && entry.spec.help == help) return &entry;
  }
  return nullptr;
}

}  // namespace

const std::vector<SettingSpec>& goal_settings() {
  static const std::vector<SettingSpec> specs = {
      SettingSpec::choice(
          "weights_are", std::nullopt, {"lengths", "costs"},
          "costs make every length 1; by default they are lengths, except for ft2-*"),
      SettingSpec::choice("minimise", std::nullopt, {"edges", "cost"},
                          "by default the cost, if weights are costs or cost_key is set"),
      SettingSpec::text("keep", std::nullopt, "a file of edges that must stay, and cost nothing"),
      SettingSpec::flag("hop_limit", false,
                        "with lengths, refine in O(log n) rounds, on paths of few hops only"),
      SettingSpec::flag("lower_bound", false,
                        "prove how far from the optimum the result can be; true for auto")};
  return specs;
}

bool has_goal_setting(const Settings& settings, std::string_view name) {
  return find_goal_entry(settings, name) != nullptr;
}

std::string goal_value(const Settings& settings, std::string_view name) {
  const Settings::Entry* entry = find_goal_entry(settings, name);
  return entry != nullptr && settings.has(name) ? to_text(entry->value.value()) : "";
}

}  // namespace lockstep::detail
