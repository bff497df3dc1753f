#pragma once

#include "lockstep/sim/shard/shard.hpp"

namespace lockstep::detail {

/// Collective: the weight of a minimum spanning forest, with directions ignored. Weights must not
/// be negative. A rank holds a word for each vertex, and two forests.
double spanning_forest_weight(const Shard& shard);

}  // namespace lockstep::detail
