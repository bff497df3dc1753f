// summary.json. The terminal's table, the report and a sweep's rows are all made from it.
#pragma once

#include <nlohmann/json.hpp>
#include <optional>
#include <string>

#include "lockstep/experiments/algorithm/registry.hpp"

namespace lockstep::experiments {

/// Of a run's summary. None if its algorithm names no problem.
std::optional<Validity> validity_of(const Json& summary);

/// Whether crashes or loss kept a survivor from finishing. The run is then not valid.
bool has_stalled(const Json& summary);
/// Whether the run had Result::links.
bool chose_among_links(const Json& summary);

/// The run's problem, or null if it has none, or one that the registry lacks.
const Problem* problem_of(const Json& summary, const Registry& registry);

/// Whole numbers without a point. JSON has no infinity, so that is null.
Json figure(double value);

std::string to_json_text(const Json& json);

namespace detail {

/// Collective, and complete on the root. Only the members "timing" and "execution" depend on the
/// machine.
Json summarise(const LoadedGraph& graph, const Result& result, const Registry& registry,
               double load_s);

/// Collective: the root's value.
Json from_root(const Communicator& ranks, const Json& json);

}  // namespace detail

}  // namespace lockstep::experiments
