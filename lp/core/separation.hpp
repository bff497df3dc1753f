// The separation oracle of Lemma 3.2. It shares no logic with the solvers, so it can check them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "lockstep/lp/core/problem.hpp"

namespace lockstep::lp {

struct Violation {
  enum class Kind { bounds, knapsack_cover };

  Kind kind = Kind::knapsack_cover;
  /// A position in Problem::edges.
  std::size_t edge = 0;
  /// The middle vertices of the set W of paths that the inequality leaves out.
  std::vector<std::uint32_t> excluded;
  /// By how much the inequality fails.
  double shortfall = 0;
};

/// Finds an inequality of the knapsack-cover LP that x misses by more than the tolerance. Free
/// edges count as 1 whatever x says. Throws std::invalid_argument unless x has one value an edge.
std::optional<Violation> find_violation(const Problem& problem, std::span<const double> x,
                                        double tolerance = 1e-9);

}  // namespace lockstep::lp
