#pragma once

#include <vector>

#include "lockstep/algorithms/spanners/paper/cluster_lp.hpp"
#include "lockstep/algorithms/spanners/problem/request.hpp"

namespace lockstep::detail {

/// Solves the whole graph's LP as one job, and reports its figures. The values, by EdgeIndex, are
/// on the root.
std::vector<Fraction> solve_central_lp(Experiment& experiment, const LpRequest& request);

/// Algorithm 1: an edge is kept if either end's threshold buys it.
EdgeSet round_by_thresholds(const Graph& graph, const std::vector<Fraction>& x,
                            const std::vector<double>& thresholds, double alpha);

/// The thresholds that the nodes of Algorithm 2 would draw.
std::vector<double> draw_thresholds(VertexId vertices, std::uint64_t seed);

}  // namespace lockstep::detail
