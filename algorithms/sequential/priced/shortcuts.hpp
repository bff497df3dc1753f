// Finds the absent edges that would each, alone, give a broken demand a short path.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "lockstep/algorithms/sequential/certify/certified_spanner.hpp"
#include "lockstep/algorithms/sequential/order/fast_random.hpp"

namespace lockstep::detail {

class ShortcutFinder {
 public:
  struct Shortcut {
    EdgeIndex edge = no_edge;
    /// The length of the path through it, over the most allowed.
    double tightness = 0;
  };

  ShortcutFinder(const Scope& scope, CertifiedSpanner& spanner);

  /// The paths avoid the certifier's witness. It settles at most `reach` vertices around each end.
  /// The result lasts until the next call.
  std::span<const Shortcut> find(EdgeIndex demand, std::size_t reach);

  /// A random absent edge near one end of `demand` and no longer than it, or no_edge.
  EdgeIndex first_hop(EdgeIndex demand, FastRandom& random) const;

  std::uint64_t steps() const { return steps_; }

 private:
  void grow(Heading heading, const WeightedEdge& demand, std::size_t reach);

  const Scope& scope_;
  const Subgraph& kept_;
  Certifier& certifier_;
  /// The free edges, with the shortest first at each vertex.
  Subgraph candidates_;
  std::array<Ball, 2> balls_;
  std::vector<Shortcut> found_;
  std::uint64_t steps_ = 0;
};

}  // namespace lockstep::detail
