// How an LP is to be solved.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>

namespace lockstep::lp {

enum class Solver {
  first_order,  ///< Matrix-free, to within Options::gap. Not for plain or dk10.
  simplex,      ///< Clp, to the optimum.
  integer,      ///< Cbc, on the triangle LP if that is chosen, and otherwise on the paper's.
};

enum class Relaxation {
  knapsack_cover,  ///< The paper's LP.
  plain,           ///< The same without its knapsack-cover inequalities.
  dk10,            ///< A unit of flow for each fault set.
  triangle,  ///< The paper's LP, where two flows in one triangle share their edge. Undirected only.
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
  /// Wall-clock seconds, after which the solver gives the best that it has. By default the
  /// integer solver has 60, and the others have no limit.
  std::optional<double> time_limit_s{};
  /// Called on the thread that called solve(), the last time with the result.
  std::function<void(const Progress&)> on_progress = nullptr;
};

}  // namespace lockstep::lp
