// A proved bound on the least cost of a fault-tolerant 2-spanner, beyond what its LPs give.
#pragma once

#include <functional>

#include "lockstep/lp/core/problem.hpp"

namespace lockstep::lp {

struct BoundOptions {
  /// The steps taken grow in proportion. They are counted, so the result is the same everywhere.
  double effort = 1;
  unsigned threads = 1;
  /// If given: whether some valid spanner has the edge. Work on a part of the problem then ends as
  /// soon as that spanner is proved optimal there, which does not change the result.
  std::function<bool(std::size_t edge)> is_known = nullptr;
};

/// The triangle LP with cutting planes, or for arcs the paper's LP. Throws as solve() does.
/// Inside a job it shows its progress, and ends early with a weaker bound if the job must.
double integer_bound(const Problem& problem, const BoundOptions& options = {});

}  // namespace lockstep::lp
