// How a run's settings ask for a spanner.
#pragma once

#include <vector>

#include "lockstep/algorithms/sequential/request/spanner_request.hpp"
#include "lockstep/experiments/algorithm/experiment.hpp"

namespace lockstep {

/// Those that every spanner algorithm takes.
std::vector<SettingSpec> spanner_settings();

SpannerRequest request_from(const Settings& settings);
inline SpannerRequest request_of(const Experiment& experiment) {
  return request_from(experiment.settings());
}

}  // namespace lockstep
