// Inequalities that hold for every spanner but not in the triangle LP. Let a spanner's absent edge
// uv choose exactly `need` of its paths, and look only at the spanners that have another edge uw,
// or only at those that lack it. There too, uv chooses no more than `need` paths, and each once:
//
//   sum over z in Z of  [uv chooses u-z-v, and uw is kept]  <=  min(need, size of Z) [uw, not uv]
//
// and likewise where uw is absent. Flows and x at u bound each bracket from the side that is
// wanted.
#pragma once

#include "lockstep/lp/core/problem.hpp"
#include "lockstep/lp/core/team.hpp"
#include "lockstep/lp/rows/inequality.hpp"
#include "lockstep/lp/triangle/triangles.hpp"

namespace lockstep::lp::detail {

class SpokeCuts {
 public:
  /// `edges` are those of the part. Both must outlive this.
  SpokeCuts(const Triangles& triangles, std::span<const Edge> edges);

  struct Found {
    /// Deepest first. Their variables are the corners, and then the edges.
    std::vector<Inequality> cuts;
    /// About one for each flow looked at.
    std::uint64_t work = 0;
  };
  /// A few violated ones for each end of each edge.
  Found separate(std::span<const float> x, std::span<const float> flows, Team& team) const;

  /// An edge seen from one of its ends: 2 * edge, plus 1 at its target.
  using Spoke = std::uint32_t;
  /// A triangle seen from a spoke, by the corners of the spoke, the other one there, and the rim.
  struct Wedge {
    Corner own;
    Corner other;
    Corner rim;
    Spoke other_spoke;
  };

 private:
  const Triangles& triangles_;
  std::vector<std::size_t> first_wedge_;
  BulkVector<Wedge> wedges_;
};

}  // namespace lockstep::lp::detail
