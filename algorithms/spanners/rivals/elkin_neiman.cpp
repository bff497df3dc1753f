#include "lockstep/algorithms/spanners/rivals/elkin_neiman.hpp"

#include "lockstep/algorithms/builtin.hpp"
#include "lockstep/algorithms/spanners/problem/request.hpp"
#include "lockstep/algorithms/spanners/problem/requirements.hpp"
#include "lockstep/algorithms/spanners/spanner_program.hpp"
#include "lockstep/support/error.hpp"
#include "lockstep/support/portable_math.hpp"

namespace lockstep {

void spanners::ElkinNeiman::step(Node& node) {
  const Token before = best_;
  if (node.round() == 0) {
    node.begin_phase("elkin-neiman");
    node.describe_messages("origin:vertex worth:number/4294967296");
    best_ = draw(node);
  }
  for (const Message message : node.inbox()) {
    ByteReader reader = message.reader();
    const auto origin = reader.number<VertexId>();
    const std::int64_t worth = reader.number<std::int64_t>() - hop;
    best_ = std::max(best_, Token{worth, origin});
    if (origin != node.id()) close_.try_emplace(origin, Arrival{worth, message.port()});
  }
  std::erase_if(close_, [&](const auto& entry) { return entry.second.worth < best_.worth - hop; });

  if (node.round() == k_) {
    for (const auto& [origin, arrival] : std::exchange(close_, {})) kept.keep(arrival.port);
    return node.halt();
  }
  if (best_ != before) node.broadcast(ByteWriter().number(best_.origin).number(best_.worth));
  node.sleep_until(k_);
}

spanners::ElkinNeiman::Token spanners::ElkinNeiman::draw(const Node& node) const {
  const double rate = portable_log(c_ * node.vertex_count()) / k_;
  for (RandomStream random = node.random("shift");;) {
    const double shift = -portable_log(1 - random.uniform()) / rate;
    if (shift < k_) return {static_cast<std::int64_t>(shift * hop), node.id()};
  }
}

Algorithm detail::elkin_neiman_algorithm() {
  const auto prepare = [](Experiment& experiment) {
    require_undirected(experiment, "elkin-neiman");
    if (experiment.shape().weighted)
      throw InputError(
          "elkin-neiman is for unweighted graphs; add --unweighted, or use baswana-sen");
    const std::uint32_t k = odd_stretch_levels(experiment);
    const double c = experiment.settings().real("draw_factor");
    SpannerProgram program(spanners::ElkinNeiman(k, c), k);
    program.size_bound = {[k, c](double n) {
                            return n * portable_exp(portable_log(c * std::max(n, 1.0)) / k) * c /
                                   (c - 1);
                          },
                          "Elkin and Neiman, in expectation: n (c n)^(1/k) c / (c - 1)"};
    return program;
  };
  return spanner_algorithm(
      "elkin-neiman", "the randomised spanner from exponential shifts, in (stretch + 1) / 2 rounds",
      prepare,
      {SettingSpec::real("draw_factor", 4, 2, 1e9, "the c in the shifts' rate, ln(c n) / k")});
}

}  // namespace lockstep
