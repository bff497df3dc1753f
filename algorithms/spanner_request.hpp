#pragma once

#include <cstdint>

#include "lockstep/sim/graph/graph.hpp"

namespace lockstep {

enum class FaultKind : std::uint8_t { vertex, edge };

/// What a spanner must do: after any `faults` failures, stretch no distance beyond `stretch`.
struct SpannerRequest {
  /// Where weights are costs, every length is 1. By the stretch, they are costs at stretch 2 only.
  enum class Weights : std::uint8_t { by_stretch, lengths, costs };
  /// By the weights, it is the cost where they are costs.
  enum class Objective : std::uint8_t { by_weights, edges, cost };

  double stretch = 2;
  std::uint32_t faults = 0;
  FaultKind fault_kind = FaultKind::vertex;
  Weights weights_are = Weights::by_stretch;
  Objective minimise = Objective::by_weights;

  bool weights_are_costs() const {
    return weights_are == Weights::by_stretch ? stretch == 2 : weights_are == Weights::costs;
  }
  bool minimises_cost() const {
    return minimise == Objective::by_weights ? weights_are_costs() : minimise == Objective::cost;
  }
  bool has_lengths(const GraphShape& shape) const { return shape.weighted && !weights_are_costs(); }
  /// Throws InputError on a request that no subgraph can meet.
  void validate() const;
};

}  // namespace lockstep
