// What each node is told of itself: the vertex attributes that `inputs` names, and the columns of
// `input_table`, which may be the outputs of an earlier run.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "lockstep/experiments/input/load_shard.hpp"
#include "lockstep/experiments/settings/settings.hpp"
#include "lockstep/sim/engine/knowledge.hpp"

namespace lockstep::experiments::detail {

/// The places of a generated graph, which are made only when they are wanted. Empty for a file.
Attributes generated_attributes(const Settings& settings);

/// The content of the file `input_table`, or "" if none is set.
std::string read_input_table(const Settings& settings);

/// On the root: all inputs as CSV with a row for each vertex, or "" if there are none. Throws
/// InputError on a table that does not fit the graph.
std::string gather_inputs(const LoadedGraph& graph, const Settings& settings,
                          std::string_view table);

/// Inputs as a table, with a row for each of `vertices`. If any is more than a text of vertices,
/// the first cell lists the types, as in "vertex|whole|edge real". The value of an input of edges
/// is a row of CSV in itself, which has each neighbour before its edge's value.
std::string input_table_of(const std::vector<lockstep::detail::Knowledge::Input>& inputs,
                           const VertexNames& vertices);

/// Collective: each rank's part of the root's gather_inputs(), by LocalIndex, with IDs for the
/// vertices that it names.
std::vector<lockstep::detail::Knowledge::Input> share_inputs(
    const LoadedGraph& graph, const std::string& inputs,
    const std::function<VertexId(VertexId)>& id_of);

/// What share_inputs gave for an input of edges, by the position of a port in a graph under IDs.
std::vector<std::string> values_by_port(const Shard& graph,
                                        const std::vector<std::string>& by_vertex);

}  // namespace lockstep::experiments::detail
