// Optima straight from the definitions, in exponential time.
#pragma once

#include <span>

#include "lockstep/lp/solve.hpp"

namespace lockstep::lp {

/// Writes out one inequality for each demand and each set of faults.
double enumerated_optimum(const Problem& problem, Relaxation relaxation);

/// The triangle LP, with a flow for each ordered choice of an edge and a middle. With `x`, the
/// edges are fixed there, and the result is infinite if no flows go with them.
double triangle_optimum(const Problem& problem, std::span<const double> x = {});

/// Tries every set of edges.
double brute_force_optimum(const Problem& problem);

}  // namespace lockstep::lp
