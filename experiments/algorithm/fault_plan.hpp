// From the settings to the crashes and the loss of one run.
#pragma once

#include <optional>
#include <string>

#include "lockstep/experiments/input/load_shard.hpp"
#include "lockstep/experiments/settings/settings.hpp"
#include "lockstep/sim/engine/faults.hpp"

namespace lockstep::experiments::detail {

bool asks_for_faults(const Settings& settings);

/// Collective. Vertices are numbered in the order of their names. `spared` crashes only if it is
/// named. More crashes under one seed are the same ones, and further ones.
faults::Plan plan_faults(const LoadedGraph& graph, const Settings& settings, std::uint64_t seed,
                         std::optional<VertexId> spared);

/// The value of `crash_vertices` that a CSV file stands for: a vertex on each line, and perhaps its
/// round.
std::string read_crash_file(const std::string& file);

}  // namespace lockstep::experiments::detail
