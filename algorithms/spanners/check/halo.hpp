// The part of a spanner that a rank needs to check some of its edges. Every edge of a path of
// length L has an end within L / 2 of one of the path's ends, so the edges at those vertices are
// enough.
#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "lockstep/algorithms/spanners/check/vertex_numbering.hpp"
#include "lockstep/sim/shard/shard.hpp"

namespace lockstep::detail {

/// Vertices, each with the distance up to which the edges around it are wanted.
struct HaloCentres {
  void add(VertexId id, double radius) {
    const VertexId number = numbering.add(id);
    if (number == radii.size()) radii.push_back(radius);
    radii[number] = std::max(radii[number], radius);
  }

  VertexNumbering numbering;
  std::vector<double> radii;
};

struct Halo {
  VertexNumbering numbering;
  /// By number: the vertex of `graph`. Those are in the order of the IDs.
  std::vector<VertexId> places;
  Graph graph;

  VertexId place_of(VertexId id) const { return places[numbering.number_of(id)]; }
};

/// Collective: the spanner's edges at the vertices that are within a centre's radius of it,
/// directions aside. None if that is more than `most_edges`.
std::optional<Halo> fetch_halo(const Shard& spanner, HaloCentres centres, bool has_lengths,
                               std::uint64_t most_edges);

}  // namespace lockstep::detail
