#pragma once

#include <cstdint>

namespace lockstep {

enum class FaultKind : std::uint8_t { vertex, edge };

/// What a spanner must do: after any `faults` failures, stretch no distance beyond `stretch`.
struct SpannerRequest {
  double stretch = 2;
  std::uint32_t faults = 0;
  FaultKind fault_kind = FaultKind::vertex;

  /// At stretch 2 a weight is a cost and every length is 1. At any other it is a length.
  bool weights_are_costs() const { return stretch == 2; }

  /// Throws InputError on a request that no subgraph can meet.
  void validate() const;
};

}  // namespace lockstep
