#include "lockstep/lp/exact/rounding.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

namespace lockstep::lp::detail {
namespace {

/// A path seen from one of its edges. An edge is on at most one path of a demand.
struct Use {
  EdgeId demand;
  EdgeId partner;
};

class UsesByEdge {
 public:
  explicit UsesByEdge(const Covering& covering) : first_(covering.size() + 1) {
    for (const Path path : covering.paths) {
      ++first_[path.first];
      if (path.second != bought) ++first_[path.second];
    }
    std::partial_sum(first_.begin(), first_.end(), first_.begin());
    uses_.resize(first_.back());
    for (EdgeId demand = 0; demand < covering.size(); ++demand) {
      for (const Path path : covering.paths_of(demand)) {
        uses_[--first_[path.first]] = {demand, path.second};
        if (path.second != bought) uses_[--first_[path.second]] = {demand, path.first};
      }
    }
  }

  std::span<const Use> operator[](EdgeId edge) const {
    return {uses_.data() + first_[edge], uses_.data() + first_[edge + 1]};
  }

 private:
  std::vector<std::size_t> first_;
  BulkVector<Use> uses_;
};

}  // namespace

std::vector<double> round_by_pruning(const Covering& covering, std::span<const double> guide) {
  const UsesByEdge uses(covering);
  std::vector<std::uint64_t> intact_paths(covering.size());
  for (EdgeId edge = 0; edge < covering.size(); ++edge) {
    intact_paths[edge] = covering.paths_of(edge).size();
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
