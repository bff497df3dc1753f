// What a report needs to play a run. It is for people, and a replay does not compare it.
#pragma once

#include <vector>

#include "lockstep/experiments/record/message_text.hpp"
#include "lockstep/experiments/record/tables.hpp"

namespace lockstep::experiments::detail {

/// Collective. They refer to the arguments, as does the function below.
std::vector<Table> film_tables(const LoadedGraph& graph, const Result& result);

/// Such as "Bonn (ID 7)", or only the name where that is the ID.
std::string name_with_id(const std::string& name, std::optional<VertexId> id);

/// For the IDs inside a run's messages.
lockstep::detail::NameOfId name_by_id(const Result& result, const VertexNames& names);

}  // namespace lockstep::experiments::detail
