#include "lockstep/algorithms/spanners/problem/old_formats.hpp"

namespace lockstep::detail {

void restore_old_defaults(int format_version, Settings& settings) {
  if (format_version > 1) return;
  const std::string& algorithm = settings.text("algorithm");
  if (algorithm == "auto" && settings.knows("early_finish")) settings.set("early_finish", false);
  if (algorithm == "auto" && settings.knows("triangles")) settings.set("triangles", false);
  if (algorithm == "greedy" && settings.knows("tolerant")) settings.set("tolerant", false);
  settings.set("hop_limit", true);
  settings.set("lower_bound", false);
}

void excuse_old_defaults(const Settings& settings) {
  if (settings.stored_format.value_or(3) >= 3) return;
  for (const char* name : {"hop_limit", "passes"}) settings.has(name);
}

void restore_old_check(const Settings& settings, VerifyOptions& options) {
  options.avoids_hubs = settings.stored_format.value_or(3) >= 3;
}

void restore_old_request(const Settings& settings, SpannerRequest& request) {
  using Weights = SpannerRequest::Weights;
  const OldRules old = settings.old_rules();
  if (old.searches_without_tolerance) request.search_tolerance = 0;
  if (!old.costs_at_stretch_two || !settings.text_or_empty("weights_are").empty()) return;
  const bool is_measured = settings.text("lengths_from") != "none";
  request.weights_are = is_measured ? Weights::lengths : Weights::costs_at_stretch_two;
}

}  // namespace lockstep::detail
