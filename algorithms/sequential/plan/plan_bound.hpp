// What can be proved of every design that serves a brief's demands at the survey's stretch.
#pragma once

#include "lockstep/algorithms/sequential/bound/cut_bound.hpp"
#include "lockstep/algorithms/sequential/plan/survey.hpp"

namespace lockstep::detail {

/// By link.
std::vector<double> prices_of(const Brief& brief);

/// None costs less at these prices. It counts on no limit on degrees, which could only raise it.
/// The valid `design` tells when to stop.
CutBound bound_plan(Survey& survey, std::span<const double> prices, const EdgeSet& design,
                    double effort);

/// Whether none keeps within the limits on degrees and the budget. The valid `design`, which does
/// not, tells where to look.
bool is_proved_impossible(Survey& survey, const EdgeSet& design, double effort);

}  // namespace lockstep::detail
