// A move that changes hubs. One flip at a time, a star is worth little until most of it stands, and
// its rival is needed until then. This move buys all edges at a vertex at once, drops what that
// makes needless around it, then the star's own spare edges, and undoes everything unless it paid.
#pragma once

#include <cstddef>
#include <vector>

#include "lockstep/algorithms/sequential/order/fast_random.hpp"
#include "lockstep/algorithms/sequential/two_hop/state.hpp"

namespace lockstep::detail {

class StarMoves {
 public:
  StarMoves(const Graph& graph, const TwoHopModel& model);

  /// Tries the star of the next vertex in turn. The model must have a variable.
  void try_next(TwoHopState& state, double tolerance, FastRandom& random);

 private:
  using Item = TwoHopModel::Item;

  void flip(TwoHopState& state, Item variable);
  void drop_needless(TwoHopState& state, const std::vector<Item>& variables);

  // Vertices are numbered as the variables first meet them, which keeps neighbours close in memory.
  std::vector<std::vector<Item>> stars_;  // The variables at each vertex.
  std::vector<VertexId> both_ends_;       // For each variable, the XOR of its ends.
  std::size_t turn_ = 0;
  std::vector<Item> rivals_;
  std::vector<Item> flipped_;
};

}  // namespace lockstep::detail
