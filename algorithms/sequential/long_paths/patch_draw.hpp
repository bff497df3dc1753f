// The random choices of a search for a patch: an absent edge that completes a short path.
#pragma once

#include <algorithm>
#include <span>

#include "lockstep/algorithms/sequential/order/fast_random.hpp"
#include "lockstep/algorithms/sequential/paths/subgraph.hpp"

namespace lockstep::detail {

/// How far the search looks: arcs at one vertex, and vertices around one end.
inline constexpr std::size_t most_patch_arcs = 24;
inline constexpr std::size_t most_patch_vertices = 48;

/// A random run of a hub's arcs; all of anyone else's.
inline std::span<const HalfEdge> sampled_arcs(std::span<const HalfEdge> arcs, FastRandom& random) {
  if (arcs.size() <= most_patch_arcs) return arcs;
  // Runs may hang over either end, or the first and last arcs would hardly ever be seen.
  const std::size_t end = 1 + random.below(arcs.size() + most_patch_arcs - 1);
  return arcs.subspan(std::clamp(end, most_patch_arcs, arcs.size()) - most_patch_arcs,
                      most_patch_arcs);
}

constexpr std::uint64_t steps_to_scan(std::span<const HalfEdge> arcs) {
  return 4 + 2 * arcs.size();
}

/// Draws one of the patches that enter. An edge to a well-connected vertex gets better odds, since
/// it is likelier to serve the other broken demands too.
class PatchDraw {
 public:
  void enter(EdgeIndex patch, std::size_t degree, FastRandom& random) {
    const std::size_t odds = degree * degree + 1;
    total_odds_ += odds;
    if (random.below(total_odds_) < odds) winner_ = patch;
  }

  /// no_edge if none has entered.
  EdgeIndex winner() const { return winner_; }

 private:
  EdgeIndex winner_ = no_edge;
  std::size_t total_odds_ = 0;
};

}  // namespace lockstep::detail
