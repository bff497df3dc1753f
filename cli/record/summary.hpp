// summary.json. The terminal's table, the report and a sweep's rows are all made from it.
#pragma once

#include <filesystem>
#include <nlohmann/json.hpp>

#include "lockstep/algorithms/experiment/outcome.hpp"

namespace lockstep::detail {

using Json = nlohmann::ordered_json;

/// Collective, and complete on the root. Only the members "timing" and "execution" depend on the
/// machine.
Json summarise(const LoadedGraph& graph, const Outcome& outcome, double load_s);

/// "valid" is null where the check was not complete.
Json describe_verdict(const Verdict& verdict, const VertexNames& names);

std::string to_json_text(const Json& json);

/// Throws InputError saying whether the run is missing, unfinished, damaged or of a newer format.
Json read_summary(const std::filesystem::path& directory);

}  // namespace lockstep::detail
