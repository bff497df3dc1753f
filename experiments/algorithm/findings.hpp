// What an algorithm reports besides its counts.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace lockstep {

/// A theorem's promise beside what was measured.
struct Bound {
  std::string quantity;
  double measured = 0;
  double limit = 0;
  /// The theorem, its formula, and whether it holds always or only in expectation.
  std::string source;
};

/// One output of every local vertex, by LocalIndex. As an output of edges it goes by the position
/// of a port among all the rank's, so each end of an edge has its own value.
struct VertexColumn {
  enum class Kind : std::uint8_t { number, vertex, real, text };

  std::string name;
  /// A vertex is written by its name.
  Kind kind = Kind::number;
  /// The kind says which of these three is filled.
  std::vector<std::optional<std::int64_t>> values;
  std::vector<std::optional<double>> reals{};
  std::vector<std::optional<std::string>> texts{};
  /// The texts are whole numbers, of which some are too long for `values`.
  bool has_long_numbers = false;
};

struct LpFigures {
  /// The cost of the fractional solution that was rounded.
  double value = 0;
  /// Proved, for the whole graph.
  double lower_bound = 0;
  /// Whether every LP was solved to within its gap.
  bool converged = true;
};

namespace experiments {

struct ClusterFigures {
  std::uint64_t count = 0;
  /// In vertices.
  std::uint64_t largest = 0;
};

}  // namespace experiments

/// Every rank holds the same, except for the values of the columns.
struct Findings {
  std::vector<VertexColumn> columns;
  std::vector<std::pair<std::string, double>> metrics;
  std::vector<Bound> bounds;
  std::vector<std::string> notes;
  std::optional<LpFigures> lp;
  std::vector<VertexColumn> edge_columns{};
  std::optional<experiments::ClusterFigures> clusters{};
  /// Of an algorithm that chose between two figures of its output: pairs of them that it reached.
  std::vector<std::pair<double, double>> curve{};
};

}  // namespace lockstep
