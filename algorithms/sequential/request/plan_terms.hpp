// What a planner may ask beyond "all pairs alike, and anything may fail".
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <vector>

#include "lockstep/graph/graph.hpp"

namespace lockstep::detail {

/// Two vertices that must stay near each other, as long as neither has failed.
struct Demand {
  static constexpr double as_requested = 0;
  static constexpr double unlimited = HUGE_VAL;
  static constexpr EdgeIndex no_link = ~EdgeIndex{0};

  Edge ends;
  /// Of their distance in the graph under the same faults.
  double stretch = as_requested;
  double limit = unlimited;
  /// Set if it stands for this link: the distance is then the link's length, and it lapses when
  /// the link fails. If all links are served so, all pairs are.
  EdgeIndex link = no_link;

  /// The most that the design may take for this `distance` in the graph.
  double limit_for(double distance, double requested_stretch) const {
    if (stretch == unlimited) return limit;
    return std::min(limit, (stretch == as_requested ? requested_stretch : stretch) * distance);
  }
};

struct RiskGroup {
  std::string name;
  std::vector<EdgeIndex> links;
};

struct PlanTerms {
  static constexpr std::uint32_t any_degree = ~std::uint32_t{0};

  /// Without a list, all pairs count.
  std::optional<std::vector<Demand>> demands{};
  /// Sorted.
  std::vector<VertexId> reliable{};
  /// Each is one fault. Unless `only_groups_fail`, so is what the request says.
  std::vector<RiskGroup> groups{};
  bool only_groups_fail = false;
  /// By vertex, or empty.
  std::vector<std::uint32_t> degree_limits{};
  /// The most that the objective may be.
  std::optional<double> budget{};
};

}  // namespace lockstep::detail
