#include "lockstep/algorithms/sequential/two_hop_stars.hpp"

namespace lockstep::detail {

StarMoves::StarMoves(const Graph& graph, const TwoHopModel& model)
    : graph_(graph), model_(model), stars_(graph.vertex_count()) {
  for (Item variable = 0; variable < model.variable_count(); ++variable) {
    stars_[graph.edge(model.edge(variable)).source].push_back(variable);
    stars_[graph.edge(model.edge(variable)).target].push_back(variable);
  }
  for (VertexId vertex = 0; vertex < graph.vertex_count(); ++vertex) {
    if (!stars_[vertex].empty()) centres_.push_back(vertex);
  }
}

void StarMoves::try_next(TwoHopState& state, double tolerance, FastRandom& random) {
  const VertexId centre = centres_[turn_++ % centres_.size()];
  const double energy = state.energy();
  flipped_.clear();
  rivals_.clear();
  for (const Item spoke : stars_[centre]) {
    if (!state.kept(spoke)) flip(state, spoke);
    const std::vector<Item>& around = stars_[other_end(graph_.edge(model_.edge(spoke)), centre)];
    for (const Item rival : around) {
      if (rival != spoke && state.kept(rival)) rivals_.push_back(rival);
    }
    state.charge(around.size());
  }
  random.shuffle(rivals_);
  drop_needless(state, rivals_);
  drop_needless(state, stars_[centre]);
  if (state.energy() - energy < tolerance) return;
  for (auto variable = flipped_.rbegin(); variable != flipped_.rend(); ++variable) {
    state.flip(*variable);
  }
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
