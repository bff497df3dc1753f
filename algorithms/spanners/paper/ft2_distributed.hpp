// Algorithm 2 of Dinitz and Krauthgamer: an O(log n)-approximate fault-tolerant 2-spanner in
// O(log^2 n) rounds, or O(log n) with the iterations run at once.
#pragma once

#include <cstdint>
#include <vector>

#include "lockstep/algorithms/spanners/paper/cluster_lp.hpp"
#include "lockstep/algorithms/spanners/problem/request.hpp"
#include "lockstep/sim/engine/copies.hpp"

namespace lockstep {

enum class Averaging : std::uint8_t { paper, tight };

struct Ft2Plan {
  /// From cluster_lp_task.
  ClusterTask cluster_lp;
  std::uint32_t iterations = 1;
  Schedule schedule = Schedule::sequential;
  Averaging averaging = Averaging::paper;
  /// The factor of the paper's averaging.
  double scale = 4;
  double alpha = 1;

  CopyPlan copies() const { return {iterations, schedule, cluster_lp.rounds()}; }
  Round rounds() const { return copies().rounds() + (averaging == Averaging::tight ? 3 : 2); }
};

struct Ft2Result {
  KeptEdges kept;
  /// The averaged solution, in the order of Neighbourhood::edges.
  std::vector<Fraction> x;
  /// Each iteration's, without its values.
  std::vector<ClusterAnswer> iterations;
};

Protocol<Ft2Result> ft2_distributed(Node& node, const Ft2Plan& plan);

namespace detail {

/// Reports the LP's figures. `solved_apart` is the fractional cost of the components whose nodes
/// have no `x`.
void report_ft2_lp(Experiment& experiment, const std::vector<Ft2Result>& nodes,
                   std::uint32_t iterations, double solved_apart = 0);

}  // namespace detail
}  // namespace lockstep
