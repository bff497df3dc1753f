// For finding and checking a spanner of a graph in memory. See docs/api.md.
#pragma once

#include "lockstep/algorithms/interop/boost_graph.hpp"
#include "lockstep/algorithms/interop/find_spanner.hpp"
#include "lockstep/algorithms/verify/verify.hpp"
#include "lockstep/sim/io/write.hpp"
#include "lockstep/sim/load/load_graph.hpp"
#include "lockstep/sim/support/error.hpp"
