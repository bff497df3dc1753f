// The part of a spanner that a rank needs to check some of its edges. Every edge of a path of
// length L has an end within L / 2 of one of the path's ends, so the edges at those vertices are
// enough.
#pragma once

#include <optional>
#include <unordered_map>

#include <algorithm>
#include "lockstep/sim/shard/shard.hpp"

namespace lockstep::detail {

struct Halo {
  /// In order. The graph's vertices are places in this.
  std::vector<VertexId> ids;
  Graph graph;

  VertexId place_of(VertexId id) const {
    return static_cast<VertexId>(std::ranges::lower_bound(ids, id) - ids.begin());
  }
};

/// Collective: the spanner's edges at the vertices that are within a centre's radius of it,
/// directions aside. None if that is more than `most_edges`.
std::optional<Halo> fetch_halo(const Shard& spanner,
                               const std::unordered_map<VertexId, double>& radii, bool has_lengths,
                               std::uint64_t most_edges);

}  // namespace lockstep::detail
