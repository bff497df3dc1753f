// The least stretch that a budget buys.
#pragma once

#include "lockstep/algorithms/sequential/request/brief.hpp"

namespace lockstep::detail {

struct Plan {
  /// If no design was affordable, the cheapest.
  EdgeSet links;
  /// What those keep to under any faults, rounded up to four decimals.
  double stretch = 1;
  /// Stretch and objective of the designs that no other beat in both, from the least stretch up.
  std::vector<std::pair<double, double>> curve{};
};

Plan plan_within_budget(const Brief& brief, double effort, std::uint64_t seed);

}  // namespace lockstep::detail
