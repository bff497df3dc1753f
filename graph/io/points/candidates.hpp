// The edges of a graph that is given as points: all pairs, or each point's nearest neighbours.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>

#include "lockstep/graph/io/points/places.hpp"

namespace lockstep::detail {

/// The graph attribute that holds Candidates::description, where not all pairs are edges.
inline constexpr std::string_view candidates_attribute = "lockstep_candidates";

struct Candidates {
  /// Such as "each point's 24 nearest neighbours"; empty for all pairs.
  std::string description{};
  /// Empty unless the edges leave the points in several parts.
  std::string warning{};
  /// All pairs are edges, and none has been listed.
  bool are_unlisted = false;
};

/// Calls `join` once for each edge, the lower end first. `source.neighbours` chooses them, by
/// straight distance and then by vertex. Throws InputError if they are too many to hold.
Candidates join_points(std::span<const Place> places, const GraphSource& source,
                       const std::function<void(VertexId, VertexId)>& join);

}  // namespace lockstep::detail
