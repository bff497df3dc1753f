// A verdict as figures, and as words.
#pragma once

#include "lockstep/algorithms/spanners/check/verify.hpp"
#include "lockstep/experiments/algorithm/problem.hpp"

namespace lockstep::detail {

using NameOf = std::function<std::string(VertexId)>;

/// The members `failed_vertices` and `failed_edges`, and those of failed groups if there are any.
experiments::Json failures_as_json(const Witness& witness, const NameOf& name_of);
experiments::Json verdict_as_json(const Verdict& verdict, const NameOf& name_of);

/// Why the verdict with these figures is not "valid".
std::string reason_in(const experiments::Json& verdict);

/// Such as "Bern; Chur - Thun", or "".
std::string failures_in_brief(const Witness& witness, const NameOf& name_of);

/// Collective: a verdict with its reason and its scope in words.
experiments::Check check_from(const Verdict& verdict, const LoadedGraph& graph,
                              const Settings& settings);

}  // namespace lockstep::detail
