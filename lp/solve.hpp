// The fault-tolerant 2-spanner LP of Dinitz and Krauthgamer, and its integer program.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "lockstep/lp/problem.hpp"

namespace lockstep::lp {

enum class Solver {
  first_order,  ///< Matrix-free, to within Options::gap. Knapsack covers only.
  simplex,      ///< Clp, to the optimum.
  integer,      ///< Cbc. Every relaxation has the same integer solutions, so it ignores the choice.
};

enum class Relaxation {
  knapsack_cover,  ///< The paper's LP.
  plain,           ///< The same without its knapsack-cover inequalities.
  dk10,            ///< A unit of flow for each fault set.
};

/// Where the whole problem stands. Until the last report the first-order figures are estimates.
struct Progress {
  std::uint64_t iterations = 0;
  double value = 0;
  double lower_bound = 0;
};

struct Options {
  Solver solver = Solver::first_order;
  Relaxation relaxation = Relaxation::knapsack_cover;
  /// The first-order solver stops when value - lower_bound <= gap * lower_bound.
  double gap = 0.01;
  /// The result does not depend on it.
  unsigned threads = 1;
  /// Wall-clock seconds, for the integer solver only.
  double time_limit_s = 60;
  /// Called on the thread that called solve(), the last time with the result.
  std::function<void(const Progress&)> on_progress = nullptr;
};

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

}  // namespace lockstep::lp
