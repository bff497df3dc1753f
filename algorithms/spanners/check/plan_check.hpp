// The exact check of a design against a brief, in one process.
#pragma once

#include "lockstep/algorithms/sequential/request/brief.hpp"
#include "lockstep/algorithms/spanners/check/verify.hpp"

namespace lockstep::detail {

/// The witness is of the first demand that has one.
Verdict check_plan(const Brief& brief, const EdgeSet& design, const VerifyOptions& options);

/// For each link of a valid design, in order: a pair and faults under which the design would be
/// invalid without it. None for a link that exists, or that none of the pairs looked at needs.
std::vector<std::optional<Witness>> needs_of(const Brief& brief, const EdgeSet& design,
                                             const VerifyOptions& options);

/// Without the distances.
Witness witness_of(const Brief& brief, const EdgeSet& design, Edge ends,
                   std::span<const Risk> faults);

}  // namespace lockstep::detail
