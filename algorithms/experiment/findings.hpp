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

/// One output of every local vertex, by LocalIndex.
struct VertexColumn {
  enum class Kind : std::uint8_t { number, vertex };

  std::string name;
  /// A vertex is written by its name.
  Kind kind = Kind::number;
  std::vector<std::optional<std::int64_t>> values;
};

struct LpFigures {
  /// The cost of the fractional solution that was rounded.
  double value = 0;
  /// Proved, for the whole graph.
  double lower_bound = 0;
};

/// Every rank holds the same, except for the values of the columns.
struct Findings {
  std::vector<VertexColumn> columns;
  std::vector<std::pair<std::string, double>> metrics;
  std::vector<Bound> bounds;
  std::vector<std::string> notes;
  std::optional<LpFigures> lp;
};

}  // namespace lockstep
