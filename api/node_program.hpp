// For writing a node program, naming its checker, and giving it a command line. See docs/api.md.
#pragma once

#include "lockstep/algorithms/builtin.hpp"
#include "lockstep/algorithms/classic/checkers.hpp"
#include "lockstep/algorithms/spanners/problem/request.hpp"
#include "lockstep/algorithms/spanners/spanner_algorithm.hpp"
#include "lockstep/algorithms/spanners/spanner_program.hpp"
#include "lockstep/algorithms/toolkit/cluster_task.hpp"
#include "lockstep/algorithms/toolkit/repeated_task.hpp"
#include "lockstep/cli/main.hpp"
#include "lockstep/sim/engine/copies.hpp"
#include "lockstep/sim/engine/protocol.hpp"
#include "lockstep/sim/engine/simulation.hpp"
#include "lockstep/sim/engine/vertex_set.hpp"
#include "lockstep/support/error.hpp"
#include "lockstep/support/portable_math.hpp"
