// Decides whether an absent edge keeps a short path under every fault set. It packs disjoint short
// paths; more of them than there are faults settle the matter. Otherwise some element of the first
// path must fail if the edge is to be cut off, so it tries each, and goes on packing from the rest.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "lockstep/algorithms/sequential/paths/path_finder.hpp"

namespace lockstep::detail {

class Certifier {
 public:
  /// Branches to allow where an undecided edge costs size, and where it only costs one move.
  static constexpr std::uint32_t thorough = 1U << 14;
  static constexpr std::uint32_t hasty = 1U << 7;
  /// Where the answer is promised to be exact: as many as the check allows by default.
  static constexpr std::uint32_t exhaustive = 1U << 20;

  /// Sees later changes to `subgraph`, which must outlive the certifier.
  Certifier(const Subgraph& subgraph, const SpannerRequest& request, PathRule rule);

  /// True is always right. False is right unless it took more than `branches` branches to know.
  bool certify(EdgeIndex demand, std::uint32_t branches);

  /// After true: the demand stays satisfied while these edges stay. Some may be listed twice.
  std::span<const EdgeIndex> certificate() const { return certificate_; }

  /// After false: the faults that cut the demand off, or those being tried when it gave up.
  std::span<const Element> witness() const { return faults_; }

  /// Nothing is blocked in it between calls of `certify`, nor may be at a call.
  PathFinder& finder() { return finder_; }
  std::uint64_t steps() const { return finder_.steps(); }

 private:
  bool cut_off_at_an_end();
  bool survives(std::size_t first_path);
  bool survives_loss_of(std::size_t path);
  std::size_t path_count() const { return path_starts_.size() - 1; }
  std::span<const Element> elements_of(std::size_t first_path, std::size_t end_path) const;

  const Subgraph& subgraph_;
  PathFinder finder_;
  std::uint32_t fault_limit_;

  EdgeIndex demand_ = no_edge;
  std::uint32_t branches_left_ = 0;
  std::vector<Element> faults_;
  std::vector<Element> elements_;  // Of a stack of paths, divided by path_starts_.
  std::vector<std::size_t> path_starts_{0};
  std::vector<EdgeIndex> certificate_;
};

}  // namespace lockstep::detail
