// Tiles are clusters that are about as round and as large as their radius allows, whatever the
// graph's density. A vertex that outranks all others within some hops becomes a centre, and every
// vertex joins its nearest centre, if one is within the radius.
#pragma once

#include <cstdint>
#include <vector>

#include "lockstep/algorithms/toolkit/cluster_view.hpp"

namespace lockstep {

/// Several independent ones, which are laid at once.
struct Tilings {
  std::uint32_t count = 0;
  std::uint32_t radius = 1;
  std::uint64_t seed = 0;

  /// Centres are more hops apart than this. Any further, and many vertices would have none in
  /// reach.
  std::uint32_t spacing() const { return static_cast<std::uint32_t>((Round{7} * radius + 9) / 10); }
  Round rounds() const { return Round{spacing()} + radius; }

  /// Each tiling ranks the vertices in a random order that the seed fixes.
  bool outranks(std::uint32_t tiling, VertexId one, VertexId other) const;
};

/// The node's tile in each of the tilings. A vertex that no centre reaches is a tile by itself.
Protocol<std::vector<Membership>> lay_tilings(Node& node, const Neighbourhood& neighbourhood,
                                              const Tilings& tilings);

}  // namespace lockstep
