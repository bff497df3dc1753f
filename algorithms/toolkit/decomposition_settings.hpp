#pragma once

#include <vector>

#include "lockstep/algorithms/toolkit/decomposition.hpp"
#include "lockstep/experiments/algorithm/experiment.hpp"

namespace lockstep::detail {

/// `p`, `radius` and `failure_probability`.
std::vector<SettingSpec> decomposition_settings();

inline constexpr double usual_stop_probability = 0.25;
inline constexpr double usual_cut_off_loss = 1.0 / 16;

struct PaddedDecomposition {
  Decomposition decomposition;
  /// Proved lower bounds on the chance that a neighbourhood, or an edge, lies in one cluster.
  double padding_probability;
  double edge_probability;
};

/// Derives what the user left open. The cut-off costs at most `most_loss` of the padding
/// probability.
PaddedDecomposition derive_decomposition(Experiment& experiment,
                                         double default_p = usual_stop_probability,
                                         double most_loss = usual_cut_off_loss);

}  // namespace lockstep::detail
