// The inner loop of the triangle solver, compiled for every vector instruction set and chosen at
// run time. It uses only operations that IEEE 754 rounds exactly, so every choice gives the same
// bits.
#pragma once

#include "lockstep/lp/triangle/triangles.hpp"

namespace lockstep::lp::detail {

/// A variable or a dual for each corner.
struct CornerValues {
  BulkVector<float> now;
  BulkVector<float> step;
  BulkVector<float> mean;
};

/// What a corner reads of its edge. The two lie together, as do the sums, to be moved as one.
struct EdgeState {
  float price = 0;
  float x_ahead = 0;
};

/// What an edge's corners add up to.
struct EdgeSums {
  /// Tolls less caps.
  float load = 0;
  float flow_ahead = 0;
};

struct Sweep {
  const Triangles& triangles;
  /// By edge: x carried on for one more step, and the price of its demand's flow.
  const EdgeState* of_edges;
  CornerValues& flows;
  CornerValues& tolls;
  /// The duals of flow <= 1 - x. Empty if no demand needs more than one path.
  CornerValues& caps;
  /// By corner, or null if there are no cuts. The sweep takes the pulls, and leaves them 0.
  float* pulls;
  float* flows_ahead;
  float mean_share;
};

/// One step for the flows, tolls and caps of the blocks from `first` to before `last`.
void sweep_blocks(const Sweep& sweep, std::size_t first, std::size_t last, EdgeSums* sums);

}  // namespace lockstep::lp::detail
