#include "lockstep/lp/exact/rounding.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

namespace lockstep::lp::detail {

std::vector<double> round_by_pruning(const Covering& covering, std::span<const double> guide) {
  /// A path seen from one of its edges. An edge is on at most one path of a demand.
  struct Use {
    EdgeId demand;
    EdgeId partner;
  };
  std::vector<std::vector<Use>> uses(covering.size());
  std::vector<std::uint64_t> intact_paths(covering.size());
  for (EdgeId edge = 0; edge < covering.size(); ++edge) {
    intact_paths[edge] = covering.paths_of(edge).size();
    for (const Path path : covering.paths_of(edge)) {
      uses[path.first].push_back({edge, path.second});
      if (path.second != bought) uses[path.second].push_back({edge, path.first});
    }
  }

  std::vector<EdgeId> order(covering.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [&](EdgeId a, EdgeId b) {
    return std::tuple(guide[a], -covering.cost[a], a) < std::tuple(guide[b], -covering.cost[b], b);
  });

  std::vector<double> x(covering.size(), 1);
  const auto intact = [&](Use use) { return use.partner == bought || x[use.partner] == 1; };
  const auto vital = [&](Use use) {
    return intact(use) && x[use.demand] == 0 &&
           intact_paths[use.demand] == covering.need[use.demand];
  };
  for (const EdgeId edge : order) {
    if (intact_paths[edge] < covering.need[edge]) continue;
    if (std::any_of(uses[edge].begin(), uses[edge].end(), vital)) continue;
    x[edge] = 0;
    for (const Use use : uses[edge]) {
      if (intact(use)) --intact_paths[use.demand];
    }
  }
  return x;
}

}  // namespace lockstep::lp::detail
