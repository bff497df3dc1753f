// A vertex's local computation in Censor-Hillel and Dory's algorithm. A star is a set of its
// neighbours, and spans the uncovered edges between them; its density is those for each member.
#pragma once

#include <cstdint>
#include <vector>

#include "lockstep/algorithms/sequential/stars/densest_subgraph.hpp"

namespace lockstep::detail {

/// The density of the densest star, as far as others need to know it: 0 below 1, 1 at exactly 1,
/// and above that 1 + e, where 2^e is the least power of two that is larger.
enum class Grade : std::uint8_t { below_one = 0, one = 1 };

/// That e, or 0 for a density below 1.
inline unsigned rounded_exponent(Grade grade) {
  const auto number = static_cast<unsigned>(grade);
  return number < 2 ? number : number - 1;
}

class StarChooser {
 public:
  /// Neighbours are numbered from 0.
  StarChooser(VertexId neighbours, std::vector<Edge> uncovered)
      : neighbours_(neighbours), uncovered_(std::move(uncovered)) {}

  /// `edges` must be sorted, each with its lower end first.
  void cover(const std::vector<Edge>& edges);

  Grade grade();
  /// A star of at least a quarter of the rounded density. While that stays the same, each lies
  /// within the one before, which is what bounds the iterations. grade() must come first.
  const DenseSet& choose();

 private:
  std::vector<Edge> edges_within(const std::vector<VertexId>& members) const;
  bool is_dense_enough(std::uint64_t edges, std::size_t members) const;
  DenseSet grown(std::vector<Edge> edges) const;

  VertexId neighbours_;
  /// Sorted.
  std::vector<Edge> uncovered_;
  /// The densest star when one was last looked for, and its grade.
  std::vector<VertexId> witness_;
  Grade grade_ = Grade::below_one;
  bool has_looked_ = false;
  DenseSet star_;
  unsigned star_exponent_ = 0;
};

}  // namespace lockstep::detail
