// A proved bound on a 0-1 covering program whose inequalities are too many to list.
#pragma once

#include <functional>
#include <span>

#include "lockstep/lp/rows/inequality.hpp"

namespace lockstep::lp::detail {

/// Where a search is complete, the bound is this close to the optimum, as a share of it.
inline constexpr double closing_tolerance = 1e-10;

struct CoverProgram {
  /// Positive.
  std::vector<double> costs;
  /// Adds inequalities with positive coefficients that x violates, and returns the work that this
  /// took. It may miss some, which only weakens the bound.
  std::function<double(std::span<const float> x, std::vector<Inequality>& found)> separate;
  /// For cutting planes, and then for branching, in visits to a variable or a term.
  double cutting_work = 0;
  double branching_work = 0;
  /// Whether a known solution has the variable. If costs are whole, work ends when the bound gets
  /// to that solution's. It could not have risen further, so the result does not depend on this.
  std::function<bool(std::size_t variable)> is_known;
};

struct CoverBound {
  double bound = 0;
  /// Empty, or the cheapest x that the branching met and `separate` had nothing against.
  std::vector<bool> solution;
};

/// Inside a job it ends early, with a weaker bound, if the job must.
CoverBound bound_by_branch_and_cut(const CoverProgram& program);

}  // namespace lockstep::lp::detail
