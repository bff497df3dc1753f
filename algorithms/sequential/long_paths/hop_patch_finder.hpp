#pragma once

#include <cstdint>
#include <vector>

#include "lockstep/algorithms/sequential/certify/certified_spanner.hpp"
#include "lockstep/algorithms/sequential/long_paths/patch_draw.hpp"

namespace lockstep::detail {

/// Picks at random an absent edge that would complete a short path for a broken demand. A sample of
/// a hub's arcs misses nearly every such edge there, so this asks a hub for those that would serve.
class HopPatchFinder {
 public:
  /// `whole` has the edges that may be bought.
  HopPatchFinder(const Subgraph& whole, CertifiedSpanner& spanner, FastRandom& random);

  /// The path avoids the certifier's witness. Returns no_edge if a brief look finds none.
  EdgeIndex find(EdgeIndex demand, EdgeIndex excluded);

  std::uint64_t steps() const { return steps_; }

 private:
  static constexpr std::uint8_t outside = 255;
  static_assert(most_patch_vertices + most_patch_arcs < outside);

  std::span<const HalfEdge> sample(std::span<const HalfEdge> arcs);
  EdgeIndex look_up(const Subgraph& edges, VertexId hub, VertexId head, Heading heading);
  void grow_ball(VertexId centre, Heading heading);
  bool is_within(VertexId vertex, std::uint32_t hops, Heading heading);
  std::span<const HalfEdge> candidates(VertexId tail, std::uint32_t hops_left, Heading heading);
  EdgeIndex walk_to_ball(VertexId tail, Heading heading, EdgeIndex excluded);

  const Subgraph& whole_;
  const Subgraph& subgraph_;
  Certifier& certifier_;
  PathFinder& finder_;
  FastRandom& random_;
  /// Some vertices around one end, the nearest first, and the hubs among them.
  std::vector<VertexId> ball_;
  std::vector<VertexId> hubs_;
  /// By vertex: its distance from that end, or `outside` the ball.
  std::vector<std::uint8_t> hops_;
  std::vector<HalfEdge> candidates_;
  std::uint64_t steps_ = 0;
};

}  // namespace lockstep::detail
