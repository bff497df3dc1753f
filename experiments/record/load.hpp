#pragma once

#include <string_view>

#include "lockstep/experiments/config/context.hpp"

namespace lockstep::experiments {

/// Tells the user how a file was understood.
void remark_on_reading(const Context& context, const std::string& columns,
                       const std::vector<std::string>& warnings);

/// On the root: which pairs of a set of points are edges, in words. Empty if all are, or if the
/// graph was not given as points.
std::string candidates_of(const LoadedGraph& graph);

/// Collective: loads a graph, and tells the user what was dropped or doubtful. `settings` give the
/// partition.
LoadedGraph load_and_remark(const Context& context, const GraphSource& source,
                            const Settings& settings);

namespace detail {

/// As read_graph_file and load_shard, but a run's directory stands for the edges that it chose.
GraphHeader read_network(const Registry& registry, const GraphSource& source, const EdgeSink& sink);
LoadedGraph load_network(const Context& context, const GraphSource& source,
                         const Settings& settings);

}  // namespace detail
}  // namespace lockstep::experiments
