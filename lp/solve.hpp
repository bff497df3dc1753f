// The fault-tolerant 2-spanner LP of Dinitz and Krauthgamer, and its integer program.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "lockstep/lp/core/options.hpp"
#include "lockstep/lp/core/problem.hpp"

namespace lockstep::lp {

struct Solution {
  /// By Problem::edges, and always feasible. Free edges and edges of cost 0 are at 1.
  std::vector<double> x;
  /// The cost of x.
  double value = 0;
  /// Proved: no feasible solution costs less.
  double lower_bound = 0;
  /// First-order steps or simplex pivots, summed over the independent parts of the problem.
  std::uint64_t iterations = 0;
  /// Two-hop paths between the ends of edges that are not free, before presolve.
  std::uint64_t paths = 0;
  /// Within the gap (first order), or optimal (simplex, integer).
  bool converged = false;
};

/// May be called from several threads at once. Throws std::invalid_argument on bad options, on a
/// repeated edge, and where Problem::validate() does.
Solution solve(const Problem& problem, const Options& options = {});

/// Whether this build has Clp and Cbc, without which only the first-order solver works.
bool has_exact_solvers();

}  // namespace lockstep::lp
