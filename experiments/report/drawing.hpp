// The data of a report's drawing: the graph, its outputs, and the rounds to play.
#pragma once

#include <optional>

#include "lockstep/experiments/algorithm/registry.hpp"
#include "lockstep/experiments/record/folder.hpp"
#include "lockstep/graph/load/load_graph.hpp"

namespace lockstep::experiments::detail {

/// Of a graph that no run is about.
Json drawing_of(const NamedGraph& named, const std::optional<EdgeSet>& subgraph);

/// `stored` and `subgraph` are the run's in `folder`.
Json drawing_of(const Folder& folder, const NamedGraph& stored,
                const std::optional<EdgeSet>& subgraph, const Registry& registry);

}  // namespace lockstep::experiments::detail
