#pragma once

#include <optional>

#include "lockstep/algorithms/sequential/plan/survey.hpp"

namespace lockstep::detail {

/// A design that serves every demand at the survey's stretch, provided that the whole graph does.
/// Of those that the search meets, it has the least excess of degrees, and then the least
/// objective. With no effort it is a greedy one that has no needless link.
EdgeSet plan_links(Survey& survey, const std::optional<EdgeSet>& start, double effort,
                   std::uint64_t seed);

/// Valid spanners, each with an objective at most that of the one before.
struct Searched {
  EdgeSet pruned;
  EdgeSet best;
};

/// The same search for a brief without terms, from a `valid` spanner. Effort 0 only prunes.
Searched improve_spanner(const Brief& brief, const EdgeSet& valid, double effort,
                         std::uint64_t seed);

}  // namespace lockstep::detail
