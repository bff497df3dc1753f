// Each vertex starts two facts: itself in round 1, and its edges in round 2, when it has heard its
// neighbours' IDs. Every node passes each fact on once, in the round after it first hears it.
#include "lockstep/algorithms/toolkit/ball.hpp"

#include <set>

#include "lockstep/sim/engine/kept_edges.hpp"

namespace lockstep::detail {
namespace {

enum class Fact : std::uint8_t { vertex, edges };

class BallLearner {
 public:
  explicit BallLearner(const Node& node) : node_(node), start_(node.round()) {}

  void learn(ByteView fact) {
    ByteReader reader(fact);
    const auto vertex = reader.number<VertexId>();
    const auto kind = reader.number<Fact>();
    if (!known_.emplace(vertex, kind).second) return;
    news.blob(fact);
    if (kind == Fact::edges) return read_edges_of(node_, vertex, reader, ball_);
    ball_.distances[vertex] = static_cast<std::uint32_t>(node_.round() - start_);
    read_vertex(node_, vertex, reader, ball_);
  }

  ByteWriter own(Fact kind) const { return ByteWriter().number(node_.id()).number(raw(kind)); }

  toolkit::Ball<Bytes> finish() {
    // Under loss, an edge may be heard of without its far end.
    std::erase_if(ball_.edges, [&](const WeightedEdge& edge) {
      return !ball_.values.contains(edge.source) || !ball_.values.contains(edge.target);
    });
    finish_region(ball_);
    return std::move(ball_);
  }

  ByteWriter news;

 private:
  const Node& node_;
  Round start_;
  std::set<std::pair<VertexId, Fact>> known_;
  toolkit::Ball<Bytes> ball_;
};

void hear_facts(const Node& node, bool is_first_round, BallLearner& learner) {
  std::vector<VertexId> neighbours(is_first_round ? node.degree() : 0, faults::silent_neighbour);
  for (const Message message : node.inbox()) {
    for (ByteReader reader = message.reader(); !reader.done();) {
      const ByteView fact = reader.blob();
      if (is_first_round) neighbours[raw(message.port())] = ByteReader(fact).number<VertexId>();
      learner.learn(fact);
    }
  }
  if (!is_first_round) return;
  ByteWriter edges = learner.own(Fact::edges);
  write_own_edges(node, neighbours, edges);
  learner.learn(edges);
}

}  // namespace

Protocol<toolkit::Ball<Bytes>> learn_ball(Node& node, std::uint32_t radius, Bytes value) {
  const Round start = node.round();
  BallLearner learner(node);
  ByteWriter self = learner.own(Fact::vertex);
  write_own_vertex(node, value, self);
  learner.learn(self);
  if (radius > 0) node.describe_messages("... fact:record");
  while (node.round() < start + radius) {
    if (!learner.news.empty()) node.broadcast(learner.news.take());
    co_await next_message(node, start + radius);
    hear_facts(node, node.round() == start + 1, learner);
  }
  co_return learner.finish();
}

}  // namespace lockstep::detail
