// Theorems 2.1 and 2.3: any spanner construction becomes fault tolerant by running it on many
// random sets of vertices and taking the union. For each edge and fault set, some sample holds both
// ends of the edge and none of the faults.
#pragma once

#include <cstdint>

#include "lockstep/algorithms/spanners/spanner_program.hpp"

namespace lockstep {

struct Conversion {
  double keep_probability = 0.5;
  std::uint32_t iterations = 1;
  Schedule schedule = Schedule::sequential;

  /// The iterations after which all edges and fault sets are served, except with this probability.
  static double iterations_needed(VertexId vertices, std::uint32_t faults, double keep_probability,
                                  double failure_probability);

  /// The n that a base is told: twice the expected sample, which few samples exceed.
  VertexId sample_bound(VertexId vertices) const;

  CopyPlan copies(const SpannerProgram& base) const {
    return {iterations, schedule, base.rounds(), true};
  }
};

/// Theorem 2.3. It takes copies(base).rounds() rounds, and one more to announce.
Protocol<KeptEdges> make_fault_tolerant(Node& node, const Conversion& conversion,
                                        const SpannerProgram& base);

/// Theorem 2.1 over the greedy spanner. One edge order serves all samples, so they overlap much.
EdgeSet convert_greedy(const Graph& graph, const SpannerRequest& request,
                       const Conversion& conversion, std::uint64_t seed);

}  // namespace lockstep
