// The links that `candidates=all` offers beside a network's own.
#pragma once

#include "lockstep/experiments/input/links.hpp"
#include "lockstep/experiments/input/load_shard.hpp"
#include "lockstep/experiments/settings/settings.hpp"

#include <cmath>

namespace lockstep::detail {

/// On the root: marks `links` as existing and chosen, and adds a straight one between any two
/// vertices with coordinates that no link as short joins.
void add_candidates(const LoadedGraph& loaded, const Settings& settings, experiments::Links& links);

/// On the root: how those are measured.
LengthsFrom measure_of_candidates(VertexId vertices, const Attributes& attributes,
                                  const Settings& settings);

/// A link that is shorter than this share of the straight line has its length in another unit.
inline constexpr double least_share_of_straight = 0.95;

/// Files may have a number to fewer digits.
inline bool are_alike(double one, double other) { return std::abs(one - other) <= 1e-9 * other; }

}  // namespace lockstep::detail
