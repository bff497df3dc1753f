// An undirected part, triangle by triangle. A corner is an edge in one of its triangles: it has a
// flow, for the edge's own demand along the other two edges, and it carries the other two flows.
#pragma once

#include <array>

#include "lockstep/lp/core/covering.hpp"

namespace lockstep::lp::detail {

/// Triangles lie in blocks, one to a lane, so that vector code never adds across lanes.
inline constexpr std::size_t triangle_lanes = 16;
inline constexpr std::size_t block_corners = 3 * triangle_lanes;

/// block * block_corners + side * triangle_lanes + lane.
using Corner = std::uint32_t;

/// Calls visit(own, one, other) with each side of a triangle first.
template <class Visit>
void for_each_side(Visit visit) {
  visit(0, 1, 2);
  visit(1, 2, 0);
  visit(2, 0, 1);
}

struct Triangles {
  /// Throws std::length_error if there are too many for a Corner.
  explicit Triangles(const Covering& covering);

  std::size_t corners() const { return edge_at.size(); }
  std::size_t blocks() const { return corners() / block_corners; }
  bool has_flow(Corner corner) const { return need[edge_at[corner]] > 0; }

  /// Calls visit(corners) with the three of each.
  template <class Visit>
  void for_each_triangle(Visit visit) const {
    constexpr auto side = static_cast<Corner>(triangle_lanes);
    for (Corner block = 0; block < corners(); block += block_corners) {
      for (Corner a = block; a < block + side; ++a) visit(std::array{a, a + side, a + 2 * side});
    }
  }
  /// Calls visit(own, one, other) for each corner, with the other two of its triangle.
  template <class Visit>
  void for_each_corner(Visit visit) const {
    for_each_triangle([&](const std::array<Corner, 3>& corner) {
      for_each_side([&](std::size_t own, std::size_t one, std::size_t other) {
        visit(corner[own], corner[one], corner[other]);
      });
    });
  }

  /// One past the part's edges. It stands for all bought ones, and fills the last block.
  EdgeId stand_in;
  /// By edge, the stand-in included.
  std::vector<std::uint32_t> need;
  std::vector<std::uint32_t> triangle_count;
  BulkVector<EdgeId> edge_at;
};

}  // namespace lockstep::lp::detail
