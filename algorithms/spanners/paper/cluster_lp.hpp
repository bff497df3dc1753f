// LP(C): variables and demands for the edges inside a cluster, its boundary edges fixed at 1 and
// free, and nothing else. Any solution of the whole LP restricts to one of LP(C), so the clusters'
// optima sum to at most LP* (Lemma 3.8). With the edges between outside neighbours, which the paper
// includes, they would not.
#pragma once

#include <cstdint>

#include "lockstep/algorithms/spanners/paper/fractional.hpp"
#include "lockstep/algorithms/spanners/problem/lp_problem.hpp"
#include "lockstep/algorithms/toolkit/cluster_task.hpp"
#include "lockstep/lp/solve.hpp"

namespace lockstep {

struct LpRequest {
  std::uint32_t faults = 0;
  lp::Solver solver = lp::Solver::first_order;
  double gap = 0.01;
  /// In place of the paper's LP.
  bool with_triangles = false;
};

/// What a centre keeps of its solve.
struct LpRemark {
  double lower_bound = 0;
  bool converged = true;

  /// An empty remark is that of a cluster without edges.
  static LpRemark decode(ByteView remark);
};

/// Its first edges are those of `cluster.inside`, in order.
lp::Problem lp_problem(const ClusterView& cluster, std::uint32_t faults);

/// Gives each edge inside a cluster its value as a Fraction.
ClusterTask cluster_lp_task(const Decomposition& decomposition, const LpRequest& request);

namespace detail {

Bytes encode(const LpRequest& request);
LpRequest decode_lp_request(ByteReader& reader);

/// The values of the first `edges` edges of the problem, and an encoded LpRemark.
ClusterSolution solve_fractionally(const lp::Problem& problem, std::size_t edges,
                                   const LpRequest& request, unsigned threads);

}  // namespace detail
}  // namespace lockstep
