#pragma once

#include "lockstep/algorithms/sequential/certify/path_packing.hpp"

namespace lockstep::detail {

/// For an absent edge, under faults of any vertices or any edges.
class Certifier : public PathPacking<PathFinder> {
 public:
  /// Sees later changes to `subgraph`, which must outlive the certifier.
  Certifier(const Subgraph& subgraph, const SpannerRequest& request, PathRule rule)
      : PathPacking({subgraph, rule, request.fault_kind}, request.faults) {}
};

}  // namespace lockstep::detail
