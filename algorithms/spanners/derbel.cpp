#include "lockstep/algorithms/spanners/derbel.hpp"

#include <algorithm>

#include "lockstep/algorithms/experiment/builtin.hpp"
#include "lockstep/algorithms/experiment/shared_settings.hpp"
#include "lockstep/algorithms/spanners/spanner_program.hpp"
#include "lockstep/algorithms/spanners/vertex_marks.hpp"
#include "lockstep/sim/support/error.hpp"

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

void insert_all(ByteReader list, detail::VertexMarks& marks) {
  any_listed(list, [&](VertexId vertex) {
    marks.insert(vertex);
    return false;
  });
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

void Derbel::step(Node& node) {
  const Round now = node.round();
  if (now == 0) node.begin_phase(knows_n_ ? "derbel" : "estimate");
  if (knows_n_) {
    if (now == 0) {
      picks_ = integer_root(node.vertex_count(), k_);
      start(node);
    } else {
      cover(node, now < k_);
    }
    return end_level(node, now);
  }
  const Round first_level = 2 * Round{k_} - 1;
  if (now <= k_) explore(node);
  if (now >= k_ && now <= first_level) agree_on_picks(node);
  if (now == first_level) {
    // At level 1 a region is its own vertex, which the first round has already told.
    start(node);
    const std::uint32_t bought = std::min(picks_, node.degree());
    region_.assign(ball_.begin(), ball_.begin() + bought);
    for (const Port port : IndexRange<Port>(bought)) {
      kept.keep(port);
      uncovered_[raw(port)] = false;
    }
    uncovered_count_ -= bought;
    ball_ = std::vector<VertexId>();
    if (k_ > 1) node.begin_phase("derbel");
  } else if (now > first_level) {
    cover(node, now < rounds());
  }
  if (now >= first_level) end_level(node, now - first_level + 1);
}

/// Floods IDs for k rounds, each round passing on those just learnt.
void Derbel::explore(Node& node) {
  detail::VertexMarks seen;
  seen.insert(node.id());
  for (const VertexId vertex : ball_) seen.insert(vertex);
  const std::size_t known = node.round() == 0 ? 0 : seen.members().size();
  for (const Message message : node.inbox()) insert_all(message.reader(), seen);
  ball_.assign(seen.members().begin() + 1, seen.members().end());
  if (node.round() == k_) return;
  std::vector<VertexId> fresh(seen.members().data() + known,
                              seen.members().data() + seen.members().size());
  std::ranges::sort(fresh);
  node.describe_messages("newly_seen:vertices");
  if (!fresh.empty()) node.broadcast(ByteWriter().sorted(fresh));
}

void Derbel::agree_on_picks(Node& node) {
  const std::uint32_t before = picks_;
  if (node.round() == k_) {
    picks_ = integer_root(ball_.size() + 1, k_);
  } else {
    for (const Message message : node.inbox()) {
      picks_ = std::max(picks_, message.reader().number<std::uint32_t>());
    }
  }
  if (node.round() == 2 * Round{k_} - 1) return;
  node.describe_messages("s:number");
  if (picks_ != before) node.broadcast(ByteWriter().number(picks_));
}

void Derbel::start(const Node& node) {
  uncovered_.assign(node.degree(), true);
  uncovered_count_ = node.degree();
  region_.assign(1, node.id());
}

/// A neighbour that sent nothing has finished, so it has covered the edge between us.
void Derbel::cover(const Node& node, bool needs_region) {
  std::vector<bool> still_uncovered(node.degree());
  detail::VertexMarks reached;
  std::uint32_t picks_left = picks_;
  uncovered_count_ = 0;
  for (const Message message : node.inbox()) {
    const Port port = message.port();
    if (!uncovered_[raw(port)] ||
        any_listed(message.reader(), [&](VertexId vertex) { return reached.contains(vertex); })) {
      continue;
    }
    if (picks_left == 0) {
      still_uncovered[raw(port)] = true;
      ++uncovered_count_;
      continue;
    }
    --picks_left;
    kept.keep(port);
    insert_all(message.reader(), reached);
  }
  uncovered_ = std::move(still_uncovered);
  region_.clear();
  if (needs_region && uncovered_count_ > 0) region_ = reached.members();
}

void Derbel::end_level(Node& node, Round level) {
  if (uncovered_count_ > 0 && level < k_) {
    std::ranges::sort(region_);
    node.describe_messages("region:vertices");
    node.broadcast(ByteWriter().sorted(region_));
    region_ = std::vector<VertexId>();
    return;
  }
  // Anything left means that n was understated. Buying it costs size, never validity.
  for (const Port port : node.ports()) {
    if (uncovered_[raw(port)]) kept.keep(port);
  }
  node.halt();
}

Algorithm detail::derbel_algorithm() {
  const auto prepare = [](Experiment& experiment) {
    require_undirected(experiment, "derbel");
    if (experiment.shape().weighted) {
      throw InputError("derbel is for unweighted graphs; add --unweighted, or use baswana-sen");
    }
    const std::uint32_t k = odd_stretch_levels(experiment);
    const Derbel derbel(k, experiment.settings().flag("knows_n"));
    SpannerProgram program(derbel, derbel.rounds());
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
