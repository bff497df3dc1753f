// If edges C meet every short path of an edge e that avoids f failed elements, then without e a
// spanner must have more than r - f of them, or r - f further faults would take them all:
//
//   (r + 1 - f) x(e) + x(C) >= r + 1 - f.
#pragma once

#include "lockstep/algorithms/sequential/bound/detours.hpp"
#include "lockstep/algorithms/sequential/order/fast_random.hpp"
#include "lockstep/algorithms/sequential/paths/path_finder.hpp"

namespace lockstep::detail {

struct PathCut {
  std::vector<EdgeIndex> edges;
  /// r + 1 - f.
  std::uint32_t need = 0;
};

/// Offers a demand's detours their edges, from the largest x down. The cut is those that would
/// complete a short path. The lightest cut is NP-hard to find, but this one is exact for whole x.
class PathCutter {
 public:
  /// Which edges wait to the end, so that the cut lies among them if it can.
  enum class Last : std::uint8_t { none, at_source, at_target };

  /// `x` is by edge, and may change between calls.
  PathCutter(const SpannerRequest& request, bool directed, std::span<const float> x);

  /// A cut that x violates, given that `faults` have failed and perhaps others.
  std::optional<PathCut> violated(const Detours& detours, std::span<const Element> faults,
                                  Last last);
  /// About one for each look at an edge.
  std::uint64_t steps() const { return steps_; }

 private:
  void order_links(std::span<const Element> faults, Last last);
  bool completes_path(const Detours::Link& link) const;
  void open(std::uint32_t link, Heading heading);
  void fail_heaviest(float absence, std::uint32_t& need);

  SpannerRequest request_;
  bool directed_;
  std::span<const float> x_;
  FastRandom random_;
  std::uint64_t steps_ = 0;

  const Detours* detours_ = nullptr;
  /// A key, and below it the link.
  std::vector<std::uint64_t> order_;
  std::vector<std::uint8_t> is_open_;
  /// Along open links: from the source, and to the target.
  std::array<std::vector<double>, 2> distances_;
  std::vector<std::uint32_t> queue_;
  std::vector<Detours::Link> cut_;
  std::vector<float> cut_at_;
};

}  // namespace lockstep::detail
