#pragma once

#include <cstdint>

#include "lockstep/graph/graph.hpp"

namespace lockstep {

enum class FaultKind : std::uint8_t { vertex, edge };

/// Sums of lengths are rounded, so a path that is this share over its limit counts as within it.
inline constexpr double length_tolerance = 1e-12;

/// What a spanner must do: after any `faults` failures, stretch no distance beyond `stretch`.
struct SpannerRequest {
  /// Where weights are costs, every length is 1. Unless it is said, they are lengths for every
  /// algorithm that can count lengths. Only runs stored before format 3 have the first.
  enum class Weights : std::uint8_t { costs_at_stretch_two, lengths, costs, unsaid };
  /// By the weights, it is the cost where they are costs.
  enum class Objective : std::uint8_t { by_weights, edges, cost };

  double stretch = 2;
  std::uint32_t faults = 0;
  FaultKind fault_kind = FaultKind::vertex;
  Weights weights_are = Weights::unsaid;
  Objective minimise = Objective::by_weights;
  /// The check's, less what adding a path's lengths in another order can change.
  double search_tolerance = 0.99 * length_tolerance;

  bool weights_are_costs() const {
    return weights_are == Weights::costs ||
           (weights_are == Weights::costs_at_stretch_two && stretch == 2);
  }
  bool has_edge_faults() const { return faults > 0 && fault_kind == FaultKind::edge; }
  bool minimises_cost() const {
    return minimise == Objective::by_weights ? weights_are_costs() : minimise == Objective::cost;
  }
  bool has_lengths(const GraphShape& shape) const { return shape.weighted && !weights_are_costs(); }
  /// Throws InputError on a request that no subgraph can meet.
  void validate() const;
};

}  // namespace lockstep
