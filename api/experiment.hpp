// For doing from C++ what the command line does: run, replay, sweep, report. See docs/api.md.
#pragma once

#include <nlohmann/json.hpp>

#include "lockstep/algorithms/builtin.hpp"
#include "lockstep/algorithms/calls/audit.hpp"
#include "lockstep/algorithms/calls/solve_lp.hpp"
#include "lockstep/algorithms/calls/verify_file.hpp"
#include "lockstep/experiments/graphs.hpp"
#include "lockstep/experiments/record/summary.hpp"
#include "lockstep/experiments/replay.hpp"
#include "lockstep/experiments/report.hpp"
#include "lockstep/experiments/run.hpp"
#include "lockstep/experiments/sweep.hpp"
#include "lockstep/support/error.hpp"
