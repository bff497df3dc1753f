#pragma once

#include "lockstep/experiments/config/config.hpp"
#include "lockstep/experiments/config/context.hpp"

namespace lockstep::spanners {

/// Solves a graph's 2-spanner LP, and gives every rank what `lockstep lp --json` prints. `settings`
/// give the graph, and perhaps `faults`, `solver`, `relaxation`, `gap`, `time_limit` and `threads`,
/// and `mps`, a file to write the program to, with `force` to overwrite it.
experiments::Json solve_lp(const experiments::Context& context,
                           const experiments::Config& settings);

}  // namespace lockstep::spanners
