// What each node is told of itself: the vertex attributes that `inputs` names, and the columns of
// `input_table`.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "lockstep/experiments/input/load_shard.hpp"
#include "lockstep/experiments/settings/settings.hpp"
#include "lockstep/sim/engine/knowledge.hpp"

namespace lockstep::experiments::detail {

/// The places of a generated graph, which are made only when they are wanted. Empty for a file.
Attributes generated_attributes(const Settings& settings);

/// The content of `input_table`, or "" if none is set.
std::string read_input_table(const Settings& settings);

/// On the root: all inputs as CSV with a row for each vertex, or "" if there are none. Throws
/// InputError on a table that does not fit the graph.
std::string gather_inputs(const LoadedGraph& graph, const Settings& settings,
                          std::string_view table);

/// Collective: each rank's part of the root's gather_inputs().
std::vector<lockstep::detail::Knowledge::Input> share_inputs(const Shard& graph,
                                                             const std::string& inputs);

}  // namespace lockstep::experiments::detail
