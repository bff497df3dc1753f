// For finding and checking a spanner of a graph in memory. See docs/api.md.
#pragma once

#include "lockstep/algorithms/calls/boost_graph.hpp"
#include "lockstep/algorithms/calls/find_spanner.hpp"
#include "lockstep/algorithms/spanners/check/verify.hpp"
#include "lockstep/graph/io/write.hpp"
#include "lockstep/graph/load/load_graph.hpp"
#include "lockstep/support/error.hpp"
