// For writing a node program, naming its checker, and giving it a command line. See docs/api.md.
#pragma once

#include "lockstep/algorithms/experiment/experiment.hpp"
#include "lockstep/algorithms/problems/checkers.hpp"
#include "lockstep/algorithms/registry/registry.hpp"
#include "lockstep/algorithms/spanners/spanner_program.hpp"
#include "lockstep/cli/main.hpp"
#include "lockstep/sim/engine/copies.hpp"
#include "lockstep/sim/engine/protocol.hpp"
#include "lockstep/sim/engine/simulation.hpp"
#include "lockstep/sim/support/error.hpp"
