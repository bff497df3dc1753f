#include "lockstep/algorithms/spanners/rivals/derbel.hpp"

#include <algorithm>

#include "lockstep/algorithms/builtin.hpp"
#include "lockstep/algorithms/spanners/problem/requirements.hpp"
#include "lockstep/algorithms/spanners/spanner_program.hpp"
#include "lockstep/sim/engine/protocol_steps.hpp"
#include "lockstep/sim/engine/vertex_set.hpp"
#include "lockstep/support/error.hpp"

namespace lockstep {
namespace {

/// Whether `test` holds for some vertex of an encoded list. It decodes no further than it must.
template <class Test>
bool any_listed(ByteReader list, Test test) {
  VertexId vertex = 0;
  for (std::uint64_t left = list.number(); left > 0; --left) {
    if (test(vertex += list.number<VertexId>())) return true;
  }
  return false;
}

void insert_all(ByteReader list, VertexSet& marks) {
  any_listed(list, [&](VertexId vertex) {
    marks.insert(vertex);
    return false;
  });
}

using Covering = detail::DerbelCovering;

Covering nothing_covered(const Node& node) {
  return {std::vector<bool>(node.degree(), true), node.degree(), {node.id()}};
}

/// Buys edges to at most `s` uncovered neighbours whose regions are disjoint, and covers all whose
/// regions meet those. A neighbour that sent nothing has finished, so it has covered our edge.
void buy_disjoint_regions(const Node& node, std::uint32_t s, Covering& state, KeptEdges& kept) {
  kept.make_room(node);
  std::vector<bool> still_uncovered(node.degree());
  state.uncovered_count = 0;
  VertexSet reached;
  const auto is_reached = [&](VertexId vertex) { return reached.contains(vertex); };
  for (const Message message : node.inbox()) {
    const Port port = message.port();
    if (!state.uncovered[raw(port)] || any_listed(message.reader(), is_reached)) continue;
    if (s == 0) {
      still_uncovered[raw(port)] = true;
      ++state.uncovered_count;
      continue;
    }
    --s;
    kept.keep(port);
    insert_all(message.reader(), reached);
  }
  state.uncovered = std::move(still_uncovered);
  if (!state.is_done()) state.region = reached.members();
}

void send_region(Node& node, Covering& state) {
  std::ranges::sort(state.region);
  node.describe_messages("region:vertices");
  node.broadcast(ByteWriter().sorted(std::exchange(state.region, {})));
}

/// Anything left means that n was understated. Buying it costs size, never validity.
void buy_the_rest(const Node& node, const Covering& state, KeptEdges& kept) {
  if (state.is_done()) return;
  for (const Port port : node.ports()) {
    if (state.uncovered[raw(port)]) kept.keep(port);
  }
}

/// Adds to `ball` the IDs in the inbox that it lacks, and returns those in increasing order.
std::vector<VertexId> grow_ball(const Node& node, std::vector<VertexId>& ball) {
  VertexSet seen;
  for (const VertexId vertex : ball) seen.insert(vertex);
  for (const Message message : node.inbox()) insert_all(message.reader(), seen);
  std::vector<VertexId> fresh(seen.members().begin() + std::ssize(ball), seen.members().end());
  ball = seen.members();
  std::ranges::sort(fresh);
  return fresh;
}

/// Without knowledge of n, in 3k - 2 rounds.
Protocol<KeptEdges> estimating_n(Node& node, std::uint32_t k) {
  // Learn B(v, k): this node, then its neighbours by port, then the rest.
  node.begin_phase("estimate");
  std::vector<VertexId> ball(1, node.id());
  std::vector<VertexId> fresh = ball;
  for (std::uint32_t hop = 1; hop <= k; ++hop) {
    node.describe_messages("newly_seen:vertices");
    if (!fresh.empty()) node.broadcast(ByteWriter().sorted(fresh));
    co_await next_round(node);
    fresh = grow_ball(node, ball);
  }

  // Take as s the largest |B(u, k)|^(1/k) within k - 1 hops.
  std::uint32_t s = integer_root(ball.size(), k);
  for (std::uint32_t hop = 1, told = 0; hop < k; ++hop) {
    node.describe_messages("s:number");
    if (std::exchange(told, s) != s) node.broadcast(ByteWriter().number(s));
    co_await next_round(node);
    for (const Message message : node.inbox())
      s = std::max(s, message.reader().number<std::uint32_t>());
  }

  // Level 1 takes no round: a neighbour's region is its own ID, which is known.
  KeptEdges kept;
  Covering state = nothing_covered(node);
  const std::uint32_t bought =
      std::min({s, node.degree(), static_cast<std::uint32_t>(ball.size() - 1)});
  state.region.assign(ball.begin() + 1, ball.begin() + 1 + bought);
  for (const Port port : IndexRange<Port>(bought)) {
    kept.keep(port);
    state.uncovered[raw(port)] = false;
  }
  state.uncovered_count -= bought;
  ball = std::vector<VertexId>();
  fresh = std::vector<VertexId>();

  if (k > 1) node.begin_phase("derbel");
  for (std::uint32_t level = 2; level <= k && !state.is_done(); ++level) {
    send_region(node, state);
    co_await next_round(node);
    buy_disjoint_regions(node, s, state, kept);
  }
  buy_the_rest(node, state, kept);
  co_return kept;
}

struct DerbelEstimatingN {
  void step(Node& node) {
    protocol.step(node);
    if (node.has_halted()) kept = std::move(protocol.result);
  }

  ProtocolSteps<KeptEdges> protocol;
  KeptEdges kept{};
};

SpannerProgram derbel_program(std::uint32_t k, bool knows_n) {
  if (knows_n) return {Derbel(k), k};
  const ProtocolSteps<KeptEdges> protocol([k](Node& node) { return estimating_n(node, k); });
  return {DerbelEstimatingN{protocol}, 3 * Round{k} - 2};
}

}  // namespace

std::uint32_t integer_root(std::uint64_t value, std::uint32_t k) {
  const auto reaches = [&](std::uint64_t base) {
    std::uint64_t power = 1;
    for (std::uint32_t step = 0; step < k && power < value; ++step) power *= base;
    return power >= value;
  };
  if (value <= 1) return 1;
  std::uint64_t too_small = 1;
  std::uint64_t enough = value;
  while (enough - too_small > 1) {
    const std::uint64_t middle = (too_small + enough) / 2;
    (reaches(middle) ? enough : too_small) = middle;
  }
  return static_cast<std::uint32_t>(enough);
}

// A level is a round, so this needs no coroutine, whose frame would add 400 bytes a node.
void Derbel::step(Node& node) {
  const Round level = node.round();
  if (level == 0) {
    node.begin_phase("derbel");
    s_ = integer_root(node.vertex_count(), k_);
    state_ = nothing_covered(node);
  } else {
    buy_disjoint_regions(node, s_, state_, kept);
  }
  if (level < k_ && !state_.is_done()) return send_region(node, state_);
  buy_the_rest(node, state_, kept);
  state_ = {};
  node.halt();
}

Algorithm detail::derbel_algorithm() {
  const auto prepare = [](Experiment& experiment) {
    require_undirected(experiment, "derbel");
    if (experiment.shape().weighted) {
      throw InputError("derbel is for unweighted graphs; add --unweighted, or use baswana-sen");
    }
    const std::uint32_t k = odd_stretch_levels(experiment);
    SpannerProgram program = derbel_program(k, experiment.settings().flag("knows_n"));
    program.size_bound = {
        [k](double n) { return k * n * integer_root(static_cast<std::uint64_t>(n), k); },
        "Derbel et al.: k n ceil(n^(1/k))"};
    return program;
  };
  return spanner_algorithm(
      "derbel", "the deterministic spanner of Derbel et al., in (stretch + 1) / 2 rounds", prepare,
      {SettingSpec::flag("knows_n", true, "if not, nodes estimate it, in 3k - 2 rounds in all")});
}

}  // namespace lockstep
