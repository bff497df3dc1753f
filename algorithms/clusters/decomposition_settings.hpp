#pragma once

#include <vector>

#include "lockstep/algorithms/clusters/decomposition.hpp"
#include "lockstep/algorithms/experiment/experiment.hpp"

namespace lockstep::detail {

/// `p`, `radius` and `failure_probability`.
std::vector<SettingSpec> decomposition_settings();

struct PaddedDecomposition {
  Decomposition decomposition;
  /// Proved lower bounds on the chance that a neighbourhood, or an edge, lies in one cluster.
  double padding_probability;
  double edge_probability;
};

/// Derives what the user left open. The cut-off costs at most `most_loss` of the padding
/// probability.
PaddedDecomposition derive_decomposition(Experiment& experiment, double default_p = 0.25,
                                         double most_loss = 1.0 / 16);

}  // namespace lockstep::detail
