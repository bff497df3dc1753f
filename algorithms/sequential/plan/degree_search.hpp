// Settles, for a small network, whether any design keeps within the limits on degrees.
#pragma once

#include <optional>

#include "lockstep/algorithms/sequential/plan/survey.hpp"

namespace lockstep::detail {

struct DegreeSearch {
  std::optional<EdgeSet> design;
  bool is_impossible = false;
};

/// A path may take `share` of its limit. The work is in proportion to `effort`.
DegreeSearch search_within_degrees(Survey& survey, double share, double effort);

}  // namespace lockstep::detail
