#include "lockstep/algorithms/sequential/two_hop/stars.hpp"

namespace lockstep::detail {

StarMoves::StarMoves(const Graph& graph, const TwoHopModel& model) {
  std::vector<VertexId> numbers(graph.vertex_count(), graph.vertex_count());
  for (Item variable = 0; variable < model.variable_count(); ++variable) {
    const WeightedEdge& edge = graph.edge(model.edge(variable));
    for (const VertexId end : {edge.source, edge.target}) {
      if (numbers[end] == graph.vertex_count()) {
        numbers[end] = static_cast<VertexId>(stars_.size());
        stars_.emplace_back();
      }
      stars_[numbers[end]].push_back(variable);
    }
    both_ends_.push_back(numbers[edge.source] ^ numbers[edge.target]);
  }
}

void StarMoves::try_next(TwoHopState& state, double tolerance, FastRandom& random) {
  const std::size_t centre = turn_++ % stars_.size();
  const double energy = state.energy();
  flipped_.clear();
  rivals_.clear();
  for (const Item spoke : stars_[centre]) {
    if (!state.kept(spoke)) flip(state, spoke);
    const std::vector<Item>& around = stars_[both_ends_[spoke] ^ centre];
    for (const Item rival : around) {
      if (rival != spoke && state.kept(rival)) rivals_.push_back(rival);
    }
    state.charge(around.size());
  }
  random.shuffle(rivals_);
  drop_needless(state, rivals_);
  drop_needless(state, stars_[centre]);
  if (state.energy() - energy < tolerance) return;
  for (; !flipped_.empty(); flipped_.pop_back()) state.flip(flipped_.back());
}

void StarMoves::flip(TwoHopState& state, Item variable) {
  state.flip(variable);
  flipped_.push_back(variable);
}

void StarMoves::drop_needless(TwoHopState& state, const std::vector<Item>& variables) {
  for (const Item variable : variables) {
    if (state.kept(variable) && state.tolerates_flip(variable, 0)) flip(state, variable);
  }
}

}  // namespace lockstep::detail
