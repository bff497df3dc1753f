#pragma once

#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "lockstep/graph/graph.hpp"

namespace lockstep::detail {

/// Holds the rows of a file, to see at its end whether opposite ones agree.
class OppositeRows {
 public:
  void add(const WeightedEdge& row) {
    if (blocks_.empty() || blocks_.back().size() == blocks_.back().capacity()) add_block();
    blocks_.back().push_back(row);
  }

  /// Finds two ends that rows join in both directions, and not with the same weights. Gives a row
  /// of each direction, under the IDs of `final_id` unless that is empty.
  std::optional<std::pair<WeightedEdge, WeightedEdge>> find_unlike(
      std::span<const VertexId> final_id) const;

 private:
  void add_block();
  std::vector<WeightedEdge> rows_that_may_meet() const;

  std::vector<std::vector<WeightedEdge>> blocks_;
};

}  // namespace lockstep::detail
