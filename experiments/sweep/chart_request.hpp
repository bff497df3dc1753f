// An entry of a sweep's `y`, such as "spanner_edges beside spanner_lower_bound against rounds".
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "lockstep/experiments/sweep/expression.hpp"

namespace lockstep::experiments::detail {

struct ChartRequest {
  std::string y;
  /// Drawn dashed, to measure it by.
  std::vector<std::string> beside{};
  /// Empty for the sweep's x.
  std::string against{};

  static ChartRequest parse(std::string_view text);
};

}  // namespace lockstep::experiments::detail
