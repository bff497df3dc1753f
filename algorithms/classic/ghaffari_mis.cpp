// A maximal independent set (Ghaffari 2016). A node is done after O(log D + log 1/e) rounds except
// with probability e, for the largest degree D and whatever n is. It needs no IDs.
//
// Each undecided node marks itself with a probability, its desire, and joins if no neighbour is
// marked too. It halves its desire while those of its neighbours add up to 2 or more, and otherwise
// doubles it, up to 1/2.
#include <cmath>

#include "lockstep/algorithms/builtin.hpp"
#include "lockstep/algorithms/classic/checkers.hpp"
#include "lockstep/algorithms/classic/textbook.hpp"

namespace lockstep {

Protocol<bool> textbook::ghaffari_mis(Node& node) {
  node.describe_messages("halvings:number marked:number");
  int halvings = 1;
  for (std::uint64_t attempt = 0;; ++attempt) {
    const bool is_marked = node.random("mark", attempt).chance(std::ldexp(1.0, -halvings));
    node.broadcast(ByteWriter().number(halvings).number(is_marked ? 1 : 0));
    co_await next_round(node);

    double desires = 0;
    bool joins = is_marked;
    for (const Message message : node.inbox()) {
      ByteReader reader = message.reader();
      desires += std::ldexp(1.0, -reader.number<int>());
      if (reader.number() != 0) joins = false;
    }
    if (joins) {
      node.broadcast(ByteWriter());
      co_return true;
    }
    co_await next_round(node);
    if (!node.inbox().empty()) co_return false;
    halvings = desires >= 2 ? halvings + 1 : std::max(halvings - 1, 1);
  }
}

Algorithm detail::ghaffari_mis_algorithm() {
  const auto run = [](Experiment& experiment) {
    report_set(experiment, experiment.simulation().run_protocol(textbook::ghaffari_mis));
  };
  return {.name = "ghaffari-mis",
          .summary = "a maximal independent set, where most nodes end in O(log max degree) rounds",
          .run = run,
          .problem = problems::independent_set()};
}

}  // namespace lockstep
