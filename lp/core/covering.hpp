// The form in which the solvers see a problem: edges, and for each the paths that can replace it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "lockstep/lp/core/bulk_vector.hpp"

namespace lockstep::lp::detail {

using EdgeId = std::uint32_t;

/// Stands in a path for an edge that is fixed at 1.
inline constexpr EdgeId bought = std::numeric_limits<EdgeId>::max();

/// The two edges of a path, in no particular order. Only `second` may be `bought`.
struct Path {
  EdgeId first;
  EdgeId second;
};

/// Each edge must be bought, or replaced by `need` of its paths.
struct Covering {
  std::vector<double> cost;
  /// 0 for an edge with no demand, which then has no paths.
  std::vector<std::uint64_t> need;
  /// One more entry than there are edges.
  std::vector<std::size_t> first_path = {0};
  BulkVector<Path> paths;

  EdgeId size() const { return static_cast<EdgeId>(cost.size()); }

  std::span<const Path> paths_of(EdgeId edge) const {
    return {paths.data() + first_path[edge], paths.data() + first_path[edge + 1]};
  }

  double cost_of(std::span<const double> x) const;

  /// The cost of the demand that is dearest to meet on its own. No knapsack-cover solution is
  /// cheaper, so this is the unit in which solvers can neglect small numbers.
  double dearest_demand() const;
};

/// A feasible solution of a Covering, and how far from the optimum it can be.
struct Bracket {
  std::vector<double> x;
  double value = 0;
  double lower_bound = 0;
  std::uint64_t iterations = 0;

  /// Every edge bought, and no bound known.
  static Bracket trivial(const Covering& covering);

  /// Takes a feasible solution if it is cheaper than the present one.
  void offer(const Covering& covering, std::vector<double> feasible);
};

/// Whether all are whole numbers, so that a bound on a sum of some may be rounded up.
bool are_whole(std::span<const double> costs);

/// The sum of the `count` smallest values. Reorders them.
double sum_of_smallest(std::span<double> values, std::size_t count);

}  // namespace lockstep::lp::detail
