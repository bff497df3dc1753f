#pragma once

#include "lockstep/experiments/trial/result.hpp"
#include "lockstep/sim/shard/load_shard.hpp"

namespace lockstep::experiments::detail {

/// Collective. Throws ModelViolation, naming the first vertex whose outputs in an audited run are
/// not those of its rehearsal.
void require_same_outputs(const LoadedGraph& graph, const Result& rehearsal, const Result& result);

}  // namespace lockstep::experiments::detail
