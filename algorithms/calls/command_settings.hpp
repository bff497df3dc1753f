#pragma once

#include <algorithm>
#include <string_view>
#include <vector>

#include "lockstep/algorithms/spanners/problem/request.hpp"
#include "lockstep/experiments/settings/general_settings.hpp"

namespace lockstep::detail {

/// The specs of a call that loads a graph and takes these of a spanner algorithm's settings.
inline std::vector<SettingSpec> loading_settings_with(const std::vector<std::string_view>& names) {
  std::vector<SettingSpec> specs = experiments::loading_settings();
  for (const auto& list : {experiments::general_settings(), spanner_settings()}) {
    for (const SettingSpec& spec : list) {
      if (std::ranges::count(names, spec.name) != 0) specs.push_back(spec);
    }
  }
  return specs;
}

}  // namespace lockstep::detail
