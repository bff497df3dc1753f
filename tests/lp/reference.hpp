// Optima straight from the definitions, in exponential time.
#pragma once

#include "lockstep/lp/solve.hpp"

namespace lockstep::lp {

/// Writes out one inequality for each demand and each set of faults.
double enumerated_optimum(const Problem& problem, Relaxation relaxation);

/// Tries every set of edges.
double brute_force_optimum(const Problem& problem);

}  // namespace lockstep::lp
