#pragma once

#include "lockstep/experiments/sweep.hpp"

namespace lockstep::detail {

/// The answer: the thresholds, and what has a chart. Runs that went wrong go to standard error.
void print_sweep(const experiments::SweepRecord& record);

}  // namespace lockstep::detail
