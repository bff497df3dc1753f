// How a run's settings ask for a spanner.
#pragma once

#include <vector>

#include "lockstep/algorithms/sequential/request/spanner_request.hpp"
#include "lockstep/experiments/algorithm/experiment.hpp"

namespace lockstep {

/// Those that every spanner algorithm takes.
std::vector<SettingSpec> spanner_settings();

/// Whether they give a `round_budget` or a `refine_radius`.
inline bool asks_for_tiles(const Settings& settings) {
  return settings.has("round_budget") || settings.has("refine_radius");
}

/// The first setting that asks for more than a SpannerRequest can say. The problem is then a Brief.
std::optional<std::string> planning_setting(const Settings& settings);
inline bool is_plan(const Settings& settings) { return planning_setting(settings).has_value(); }

/// Whether any two places may be linked, beside the graph's own links.
inline bool adds_candidates(const Settings& settings) { return settings.has("candidates"); }

SpannerRequest request_from(const Settings& settings);
inline SpannerRequest request_of(const Experiment& experiment) {
  return request_from(experiment.settings());
}

}  // namespace lockstep
