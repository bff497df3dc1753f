// Fixes the edges whose value is known, and splits the rest into independent parts.
#pragma once

#include <vector>

#include "lockstep/lp/core/covering.hpp"
#include "lockstep/lp/core/options.hpp"
#include "lockstep/lp/core/problem.hpp"

namespace lockstep::lp::detail {

/// Every cost is positive. Unless the relaxation is plain, no edge needs more paths than it has.
struct Part {
  Covering covering;
  /// The number that each edge has in the whole problem.
  std::vector<EdgeId> edges;
};

struct Presolved {
  /// 1 or 0 for an edge that is fixed there, and 0 for the edges of the parts.
  std::vector<double> x;
  double fixed_cost = 0;
  /// Those with fewest paths first.
  std::vector<Part> parts;
};

/// The one that the options' solver works on. Throws std::invalid_argument if it does not hold for
/// the problem.
Relaxation relaxation_for(const Problem& problem, const Options& options);

Presolved presolve(Covering whole, Relaxation relaxation);

}  // namespace lockstep::lp::detail
