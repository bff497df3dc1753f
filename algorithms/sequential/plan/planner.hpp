#pragma once

#include <optional>

#include "lockstep/algorithms/sequential/plan/survey.hpp"

namespace lockstep::detail {

/// A design that serves every demand at the survey's stretch, provided that the whole graph does.
/// Of those that the search meets, it has the least excess of degrees, and then the least
/// objective. With no effort it is a greedy one that has no needless link.
EdgeSet plan_links(Survey& survey, const std::optional<EdgeSet>& start, double effort,
                   std::uint64_t seed);

}  // namespace lockstep::detail
