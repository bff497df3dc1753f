#include "lockstep/algorithms/experiment/goal_settings.hpp"
#include "lockstep/algorithms/registry/registry.hpp"

namespace lockstep {

// What a record of format 1 meant by the settings that it does not have.
void Registry::restore_defaults(int format_version, Settings& settings) const {
  if (format_version != 1) return;
  const std::string& algorithm = settings.text("algorithm");
  if (algorithm == "auto" && settings.knows("early_finish")) settings.set("early_finish", false);
  if (algorithm == "auto" && settings.knows("triangles")) settings.set("triangles", false);
  if (algorithm == "greedy" && settings.knows("tolerant")) settings.set("tolerant", false);
  if (detail::has_goal_setting(settings, "hop_limit")) settings.set("hop_limit", true);
  if (detail::has_goal_setting(settings, "lower_bound")) settings.set("lower_bound", false);
}

}  // namespace lockstep
