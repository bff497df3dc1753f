// From a planner's settings and tables to a Brief. All of it is the root's work.
#pragma once

#include "lockstep/algorithms/sequential/request/brief.hpp"
#include "lockstep/algorithms/spanners/problem/link_terms.hpp"
#include "lockstep/graph/io/input/vertex_lookup.hpp"

namespace lockstep::detail {

/// A brief has all its links and demands in a list.
inline constexpr std::uint64_t most_planned_links = 2'000'000;

/// Throws InputError on what the settings or their tables cannot mean. `note` is told what the user
/// might not expect.
Brief brief_of(const LoadedGraph& loaded, const Settings& settings, const Links& links,
               const std::function<void(std::string)>& note = {});

/// From the table that plan_files gives for `demands`. Sorted by their ends.
std::vector<Demand> demands_in(const std::string& table, const VertexLookup& lookup, bool directed);

}  // namespace lockstep::detail
