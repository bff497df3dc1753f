// A maximal matching, after Israeli and Itai (1986). In three rounds each free node tosses a coin;
// heads proposes to a random neighbour with tails, which accepts one proposal. That takes O(log n)
// rounds w.h.p., and needs no IDs.
#include "lockstep/algorithms/builtin.hpp"
#include "lockstep/algorithms/classic/checkers.hpp"
#include "lockstep/algorithms/classic/textbook.hpp"

namespace lockstep::detail {
namespace {

/// The port of the node's mate.
Protocol<std::optional<Port>> find_mate(Node& node) {
  for (std::uint64_t attempt = 0;; ++attempt) {
    RandomStream random = node.random("matching", attempt);
    const bool proposes = random.chance(0.5);
    node.show_state(proposes ? "proposes" : "listens");
    node.broadcast(proposes);
    co_await next_round(node);
    if (node.inbox().empty()) co_return std::nullopt;

    std::vector<Port> listeners;
    for (const Message message : node.inbox()) {
      if (!message.as<bool>()) listeners.push_back(message.port());
    }
    if (proposes && !listeners.empty()) node.send(listeners[random.below(listeners.size())], true);
    co_await next_round(node);

    std::vector<Port> suitors;
    for (const Message message : node.inbox()) suitors.push_back(message.port());
    if (!suitors.empty()) {
      const Port mate = suitors[random.below(suitors.size())];
      node.send(mate, true);
      co_return mate;
    }
    co_await next_round(node);
    for (const Message message : node.inbox()) co_return message.port();
  }
}

void run_maximal_matching(Experiment& experiment) {
  const std::vector<std::optional<Port>> ports =
      experiment.simulation().run_protocol(textbook::maximal_matching);
  std::vector<std::optional<VertexId>> mates(ports.size());
  std::uint64_t matched = 0;
  for (const LocalIndex vertex : experiment.graph().vertices()) {
    const std::optional<Port>& port = ports[raw(vertex)];
    if (!port || !experiment.has_finished(vertex)) continue;
    mates[raw(vertex)] = experiment.graph().neighbours(vertex)[raw(*port)];
    ++matched;
  }
  experiment.report_vertices("mate", mates, std::identity(), VertexColumn::Kind::vertex);
  experiment.report("matched_vertices", static_cast<double>(experiment.ranks().sum(matched)));
}

}  // namespace

Algorithm maximal_matching_algorithm() {
  return {.name = "maximal-matching",
          .summary = "a maximal matching, from random proposals",
          .run = run_maximal_matching,
          .problem = problems::matching()};
}

}  // namespace lockstep::detail

namespace lockstep {

Protocol<std::optional<Port>> textbook::maximal_matching(Node& node) {
  const std::optional<Port> mate = co_await detail::find_mate(node);
  node.show_state(mate ? "matched" : "single");
  co_return mate;
}

}  // namespace lockstep
