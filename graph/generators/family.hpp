// What a family of graphs provides. Direction, random weights and batching are added for it.
#pragma once

#include <cstdint>
#include <functional>

#include "lockstep/graph/edge_batcher.hpp"
#include "lockstep/graph/generators/parameters.hpp"
#include "lockstep/graph/io/coordinates.hpp"
#include "lockstep/support/hash.hpp"

namespace lockstep::detail {

/// The share of the work that one call does.
struct Share {
  unsigned part = 0;
  unsigned parts = 1;

  // Of `total` like items, this share has those from begin to end.
  std::uint64_t begin(std::uint64_t total) const {
    return static_cast<std::uint64_t>(Uint128{total} * part / parts);
  }
  std::uint64_t end(std::uint64_t total) const { return Share{part + 1, parts}.begin(total); }
};

/// Takes a family's edges. Families count in 64 bits; the vertex limit makes the casts safe.
class EdgeOutput : public EdgeBatcher {
 public:
  using EdgeBatcher::EdgeBatcher;
  void operator()(std::uint64_t source, std::uint64_t target, double weight = 1) {
    add(static_cast<VertexId>(source), static_cast<VertexId>(target), weight);
  }
};

/// One graph of a family, with its parameters checked.
struct Blueprint {
  std::uint64_t vertices = 0;
  /// About how many it emits.
  double edges = 0;
  std::function<void(Share, EdgeOutput&)> emit;
  bool emits_arcs = false;
  bool emits_weights = false;
  /// Set for a family whose vertices have places.
  std::function<Coordinates()> places{};
};

/// The blueprint of a graph whose vertices each emit `mean_edges` or so: `edges_of(vertex,
/// output)`.
template <class EdgesOf>
Blueprint by_vertex(std::uint64_t vertices, double mean_edges, EdgesOf edges_of) {
  return {vertices, mean_edges * static_cast<double>(vertices),
          [=](Share share, EdgeOutput& output) {
            const std::uint64_t end = share.end(vertices);
            for (std::uint64_t vertex = share.begin(vertices); vertex < end; ++vertex)
              edges_of(vertex, output);
          }};
}

/// Uniform in the unit square, and numbered so that close IDs are close points.
Coordinates random_points(std::uint64_t count, std::uint64_t seed);

Blueprint path_graph(const Parameters& parameters);
Blueprint cycle_graph(const Parameters& parameters);
Blueprint grid_graph(const Parameters& parameters);
Blueprint torus_graph(const Parameters& parameters);
Blueprint hypercube_graph(const Parameters& parameters);
Blueprint tree_graph(const Parameters& parameters);
Blueprint hub_and_leaves(const Parameters& parameters);
Blueprint complete_graph(const Parameters& parameters);
Blueprint ring_of_cliques(const Parameters& parameters);
Blueprint gap_gadget(const Parameters& parameters);
Blueprint gnm_graph(const Parameters& parameters);
Blueprint gnp_graph(const Parameters& parameters);
Blueprint geometric_graph(const Parameters& parameters);
Blueprint delaunay_graph(const Parameters& parameters);
Blueprint hyperbolic_graph(const Parameters& parameters);
Blueprint small_world_graph(const Parameters& parameters);
Blueprint projective_plane(const Parameters& parameters);
Blueprint regular_graph(const Parameters& parameters);
Blueprint preferential_attachment_graph(const Parameters& parameters);
Blueprint rmat_graph(const Parameters& parameters);

}  // namespace lockstep::detail
