#pragma once

#include <cstdint>
#include <string>

#include "lockstep/algorithms/spanners/check/verify.hpp"
#include "lockstep/algorithms/spanners/problem/spanner_bound.hpp"
#include "lockstep/experiments/config/config.hpp"
#include "lockstep/experiments/config/context.hpp"

namespace lockstep::spanners {

/// The same on every rank.
struct FileVerdict {
  experiments::Check check;
  SpannerRequest request{};
  /// False if the file has an edge that the graph lacks, or lacks one to keep. What follows is then
  /// not set.
  bool is_subgraph = false;
  Verdict verdict{};
  std::uint64_t edges = 0;
  std::uint64_t graph_edges = 0;
  double cost = 0;
  /// Of a valid spanner, if `lower_bound` is set.
  std::optional<Optimality> optimality{};
  /// What was checked, such as "stretch 3, 1 vertex fault(s)".
  std::string terms{};
};

/// Checks the spanner in a file of any graph format, as `lockstep verify` does. `settings` give the
/// graph, `stretch`, and perhaps `faults`, `fault_kind`, `weights_are`, `keep`, `verify_budget`,
/// `threads`, the settings of a plan, and `lower_bound` with `minimise` and `effort`.
FileVerdict verify_file(const experiments::Context& context, const experiments::Config& settings,
                        const std::string& spanner_file);

}  // namespace lockstep::spanners
