// Decompose, gather, solve at the centre, scatter: the step that every cluster algorithm repeats.
#pragma once

#include <cstdint>
#include <limits>
#include <span>
#include <string_view>
#include <vector>

#include "lockstep/algorithms/toolkit/cluster_view.hpp"

namespace lockstep {

/// A centre's answer: a value for each edge inside its cluster, and a remark that stays with it.
struct ClusterSolution {
  std::vector<std::uint32_t> value_by_edge;
  Bytes remark{};
};

using ClusterSolver = ClusterSolution (*)(const ClusterView& cluster, ByteReader parameters,
                                          unsigned threads);

namespace detail {
Bytes run_cluster_solver(ClusterSolver solve, ByteView input, unsigned threads);

Bytes cluster_result(const ClusterSolution& solution);

/// A job's input, decoded. It refers to the bytes.
struct ClusterInput {
  explicit ClusterInput(ByteView input) : ClusterInput(ByteReader(input)) {}

  bool directed;
  std::uint8_t numbers;
  ByteReader parameters;
  ClusterView cluster;

 private:
  explicit ClusterInput(ByteReader reader);
};
}  // namespace detail

/// A solver as the function of a JobKind. The input names no centre, so a cluster that recurs is
/// solved once.
template <ClusterSolver Solve>
Bytes cluster_job(ByteView input, unsigned threads) {
  return detail::run_cluster_solver(Solve, input, threads);
}

struct ClusterTask {
  Decomposition decomposition;
  /// Made with cluster_job.
  const JobKind* job = nullptr;
  /// Known to all nodes, and passed to the solver.
  Bytes parameters{};
  /// Counts all its rounds under one phase, in place of "decompose", "gather" and "scatter".
  std::string_view phase{};
  /// How a centre gets the result, where it takes more than the one job.
  Protocol<Bytes> (*solve)(Node&, const JobKind&, Bytes input) = compute;
  /// If the values are amounts: their name in the report, and the value that stands for 1.
  std::string_view shown_as{};
  std::uint32_t unit = 1;

  Round rounds() const { return decomposition.rounds() + 2 * Round{decomposition.max_radius}; }
};

struct ClusterAnswer {
  static constexpr std::uint32_t between_clusters = std::numeric_limits<std::uint32_t>::max();

  /// For each of Neighbourhood::edges, the centre's value or `between_clusters`.
  std::vector<std::uint32_t> values;
  VertexId centre = 0;
  bool padded = false;
  /// Empty except at the centre of a cluster with two members or more.
  Bytes remark;
};

/// Whether some centre gave this one of Neighbourhood::edges the value.
bool some_answer_is(std::span<const ClusterAnswer> answers, std::size_t edge, std::uint32_t value);

Protocol<ClusterAnswer> solve_in_clusters(Node& node, const Neighbourhood& neighbourhood,
                                          const ClusterTask& task,
                                          std::span<const std::uint8_t> marks = {});

namespace detail {

/// The same in clusters that exist already, whose trees are no deeper than `radius`. It takes twice
/// that many rounds.
Protocol<ClusterAnswer> solve_at_centre(Node& node, const Neighbourhood& neighbourhood,
                                        const ClusterTask& task, const Membership& membership,
                                        std::uint32_t radius,
                                        std::span<const std::uint8_t> marks = {});

}  // namespace detail
}  // namespace lockstep
