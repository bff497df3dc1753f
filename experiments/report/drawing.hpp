// The data of a report's drawing: the graph, its outputs, and the rounds to play.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>

#include "lockstep/experiments/algorithm/registry.hpp"
#include "lockstep/graph/load/load_graph.hpp"

namespace lockstep::experiments::detail {

/// `stored` and `subgraph` are the run's in `directory`.
Json drawing_of(const std::filesystem::path& directory, const NamedGraph& stored,
                const std::optional<EdgeSet>& subgraph, const Registry& registry);

/// Of a stored table's field; 0 if it is none.
std::uint64_t whole_number(std::string_view field);

}  // namespace lockstep::experiments::detail
