// What a report needs to play a run. It is for people, and a replay does not compare it.
#pragma once

#include <vector>

#include "lockstep/experiments/record/tables.hpp"
#include "lockstep/sim/record/message_text.hpp"

namespace lockstep::experiments::detail {

/// Collective. They refer to the arguments, as does the function below.
std::vector<Table> film_tables(const LoadedGraph& graph, const Result& result);

/// For the IDs inside a run's messages.
lockstep::detail::NameOfId name_by_id(const Result& result, const VertexNames& names);

}  // namespace lockstep::experiments::detail
