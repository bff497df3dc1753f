#pragma once

#include <algorithm>
#include <cmath>
#include <optional>

#include "lockstep/algorithms/spanners/problem/request.hpp"
#include "lockstep/algorithms/spanners/spanner_program.hpp"
#include "lockstep/support/portable_math.hpp"

namespace lockstep::detail {

/// An undirected greedy spanner of stretch 2k - 1 has no cycle of 2k edges or fewer. Directed
/// graphs have no such bound.
inline std::optional<SpannerProgram::SizeBound> greedy_size_bound(const Experiment& experiment) {
  if (experiment.shape().directed) return std::nullopt;
  const double k = std::floor((request_of(experiment).stretch + 1) / 2);
  return SpannerProgram::SizeBound{
      [k](double n) { return n * (1 + portable_exp(portable_log(std::max(n, 1.0)) / k)); },
      "Althöfer et al.: n^(1+1/k) + n"};
}

}  // namespace lockstep::detail
