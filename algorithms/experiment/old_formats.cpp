#include "lockstep/algorithms/experiment/old_formats.hpp"

#include "lockstep/algorithms/experiment/goal_settings.hpp"
#include "lockstep/experiments/trial/general_settings.hpp"

namespace lockstep::detail {

void restore_old_defaults(int format_version, Settings& settings) {
  if (format_version > 2) return;
  for (const auto& [name, value] : {std::pair("ids", "names"), {"parallel_links", "merge"}}) {
    for (const Settings::Entry& entry : settings.entries()) {
      if (entry.spec.name == name && experiments::detail::is_general(entry.spec))
        settings.set(name, value);
    }
  }
  if (format_version > 1) return;
  const std::string& algorithm = settings.text("algorithm");
  if (algorithm == "auto" && settings.knows("early_finish")) settings.set("early_finish", false);
  if (algorithm == "auto" && settings.knows("triangles")) settings.set("triangles", false);
  if (algorithm == "greedy" && settings.knows("tolerant")) settings.set("tolerant", false);
  if (has_goal_setting(settings, "hop_limit")) settings.set("hop_limit", true);
  if (has_goal_setting(settings, "lower_bound")) settings.set("lower_bound", false);
}

void restore_old_request(const Settings& settings, SpannerRequest& request) {
  using Weights = SpannerRequest::Weights;
  if (!settings.predate_format(3)) return;
  request.search_tolerance = 0;
  if (!goal_value(settings, "weights_are").empty()) return;
  const bool is_measured = experiments::detail::general_value(settings, "lengths_from") != "none";
  request.weights_are = is_measured ? Weights::lengths : Weights::costs_at_stretch_two;
}

}  // namespace lockstep::detail
