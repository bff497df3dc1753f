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

SpannerRequest request_from(const Settings& settings);
inline SpannerRequest request_of(const Experiment& experiment) {
  return request_from(experiment.settings());
}

}  // namespace lockstep
