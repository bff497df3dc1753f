#include "lockstep/lp/triangle/triangles.hpp"

#include <algorithm>
#include <array>
#include <stdexcept>

namespace lockstep::lp::detail {
namespace {

/// Triangles that follow each other share an edge, and sums into one edge would wait for each
/// other. So a lane takes a run of this many.
constexpr std::size_t longest_run = 32;

/// Each triangle once, from the lowest of its edges that has a demand.
template <class Visit>
void list_triangles(const Covering& covering, Visit visit) {
  for (EdgeId edge = 0; edge < covering.size(); ++edge) {
    const auto comes_first = [&](EdgeId other) { return other < edge && covering.need[other] > 0; };
    for (const Path path : covering.paths_of(edge)) {
      if (comes_first(path.first) || comes_first(path.second)) continue;
      visit(std::array{edge, path.first, std::min(path.second, covering.size())});
    }
  }
}

}  // namespace

Triangles::Triangles(const Covering& covering)
    : stand_in(covering.size()), need(stand_in + std::size_t{1}), triangle_count(need.size()) {
  // A demand that needs more paths than it has is unmet alike, whatever the number.
  for (EdgeId edge = 0; edge < stand_in; ++edge) {
    need[edge] = static_cast<std::uint32_t>(
        std::min<std::uint64_t>(covering.need[edge], covering.paths_of(edge).size() + 1));
  }
  std::size_t count = 0;
  list_triangles(covering, [&](const auto& /*edges*/) { ++count; });
  const std::size_t block_count = (count + triangle_lanes - 1) / triangle_lanes;
  if (block_count * block_corners + need.size() > std::numeric_limits<std::int32_t>::max()) {
    throw std::length_error("the LP has too many triangles in one part");
  }
  edge_at.assign(block_count * block_corners, stand_in);
  std::size_t first_block = 0;
  std::size_t block = 0;
  std::size_t lane = 0;
  list_triangles(covering, [&](const std::array<EdgeId, 3>& edges) {
    for (std::size_t side = 0; side < edges.size(); ++side) {
      edge_at[block * block_corners + side * triangle_lanes + lane] = edges[side];
      ++triangle_count[edges[side]];
    }
    if (++block < std::min(first_block + longest_run, block_count)) return;
    lane = (lane + 1) % triangle_lanes;
    if (lane == 0) first_block = block;
    block = first_block;
  });
}

}  // namespace lockstep::lp::detail
