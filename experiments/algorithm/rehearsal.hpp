#pragma once

#include "lockstep/experiments/algorithm/result.hpp"
#include "lockstep/experiments/input/load_shard.hpp"

namespace lockstep::experiments::detail {

/// Collective. Throws ModelViolation, naming the first vertex whose outputs in an audited run are
/// not those of its rehearsal.
void require_same_outputs(const LoadedGraph& graph, const Result& rehearsal, const Result& result);

}  // namespace lockstep::experiments::detail
