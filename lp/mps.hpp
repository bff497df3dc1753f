// The LPs as files, for other solvers.
#pragma once

#include <functional>
#include <string_view>

#include "lockstep/lp/core/options.hpp"
#include "lockstep/lp/core/problem.hpp"

namespace lockstep::lp {

/// Gives `sink`, piece by piece, the program that solve() would solve with these options, before
/// presolve and in free MPS format. Column x_U_V is the edge from vertex U to vertex V, and the
/// others are flows. Throws as solve() does, and std::length_error beyond 2^31 entries.
void write_mps(const Problem& problem, const Options& options,
               const std::function<void(std::string_view)>& sink);

}  // namespace lockstep::lp
