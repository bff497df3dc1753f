#include "lockstep/algorithms/sequential/paths/compass.hpp"

#include <limits>

namespace lockstep::detail {
namespace {

constexpr std::size_t most_compass_entries = std::size_t{1} << 26;
/// A shorter search would not be quicker with help.
constexpr std::size_t least_settled_to_count = 24;

}  // namespace

bool Compass::charge(VertexId target, std::size_t settled, const Subgraph& subgraph, Ball& ball) {
  const std::size_t vertices = rows_.size();
  std::vector<float>& row = rows_[target];
  if (settled < least_settled_to_count || (unguided_work_[target] += settled) < vertices)
    return false;
  if (row.empty() && entries_ + vertices > most_compass_entries) return false;
  if (row.empty()) entries_ += vertices;
  unguided_work_[target] = 0;

  constexpr float farthest = std::numeric_limits<float>::max();
  row.assign(vertices, farthest);
  for (ball.restart(target); ball.radius() < farthest;) {
    const VertexId tail = ball.settle();
    row[tail] = static_cast<float>(ball.distance(tail));
    for (const HalfEdge& arc : subgraph.arcs(tail, backward)) {
      ball.offer(arc.head, ball.distance(tail) + subgraph.graph().edge(arc.edge).weight, arc.edge);
    }
  }
  return true;
}

}  // namespace lockstep::detail
