// Remembered distances to the vertices that long searches keep looking for. The subgraph may have
// changed since, so they only say where to look first.
#pragma once

#include <span>
#include <vector>

#include "lockstep/algorithms/sequential/paths/ball.hpp"
#include "lockstep/algorithms/sequential/paths/subgraph.hpp"

namespace lockstep::detail {

class Compass {
 public:
  explicit Compass(VertexId vertices) : rows_(vertices), unguided_work_(vertices) {}

  /// By vertex; empty if there are none.
  std::span<const float> distances_to(VertexId target) const { return rows_[target]; }

  /// Counts the vertices that a search settled without help. Once they are as many as measuring
  /// takes, the distances are measured afresh with `ball`. Returns whether they were.
  bool charge(VertexId target, std::size_t settled, const Subgraph& subgraph, Ball& ball);

 private:
  std::vector<std::vector<float>> rows_;
  std::vector<std::size_t> unguided_work_;
  std::size_t entries_ = 0;
};

}  // namespace lockstep::detail
