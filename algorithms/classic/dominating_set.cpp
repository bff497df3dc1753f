// A dominating set within O(log D) of the least, in expectation and for the largest degree D, by
// the method of Dinitz and Krauthgamer's Algorithm 2: decompose, solve at the centres, average,
// round.
//
// A cluster's LP covers only its padded members, so the clusters' optima add up to no more than the
// whole LP's. The sum of the iterations covers a vertex as often as it was padded. Scaled down by
// what its neighbourhood can spare, which is a quarter of the iterations or more w.h.p., it solves
// the whole LP. A vertex then joins with probability x ln(D + 1), for the D within two hops, and
// one that is left uncovered joins too.
#include <algorithm>
#include <cmath>

#include "lockstep/algorithms/builtin.hpp"
#include "lockstep/algorithms/classic/checkers.hpp"
#include "lockstep/algorithms/classic/textbook.hpp"
#include "lockstep/algorithms/toolkit/centre.hpp"
#include "lockstep/algorithms/toolkit/decomposition_settings.hpp"
#include "lockstep/algorithms/toolkit/repeat.hpp"
#include "lockstep/algorithms/toolkit/shared_settings.hpp"
#include "lockstep/lp/covering_lp.hpp"
#include "lockstep/sim/shard/collect.hpp"
#include "lockstep/support/portable_math.hpp"

namespace lockstep {
namespace {

using textbook::Domination;
using textbook::DominationPlan;
using textbook::DominationShare;

toolkit::Solution<DominationShare> cover_padded(const toolkit::Region<bool>& cluster, double gap) {
  lp::CoveringLp<VertexId> program;
  for (const auto& [member, is_padded] : cluster.values) {
    if (is_padded) program.require(cluster.closed_neighbourhood(member));
  }
  const lp::CoveringSolution<VertexId> found = program.solve(gap);
  toolkit::Solution<DominationShare> shares;
  shares.vertices[cluster.vertices.front()] = {0, found.lower_bound, found.converged};
  for (const auto& [member, x] : found.x) {
    if (x > 0) shares.vertices[member].x = x;
  }
  return shares;
}

const toolkit::JobOf<cover_padded> domination_job("domination-lp");

Protocol<std::pair<DominationShare, bool>> dominate_once(Node& node, const DominationPlan& plan) {
  node.begin_phase("decompose");
  toolkit::Cluster cluster = co_await toolkit::decompose(node, plan.clustering);
  node.begin_phase("solve");
  const auto answer =
      co_await toolkit::solve_at_centre(node, cluster, domination_job, cluster.padded(), plan.gap);
  co_return std::pair(answer.value.value_or(DominationShare()), cluster.padded());
}

/// One round. Joins `value` with the neighbours' by `combine`, and takes the largest `degree`.
template <class Combine>
Protocol<> pool_with_neighbours(Node& node, double& value, Combine combine, std::uint32_t& degree) {
  node.describe_messages("value:real degree:number");
  node.broadcast(ByteWriter().plain(value).number(degree));
  co_await next_round(node);
  for (const Message message : node.inbox()) {
    ByteReader reader = message.reader();
    value = combine(value, reader.plain<double>());
    degree = std::max(degree, reader.number<std::uint32_t>());
  }
}

}  // namespace

Protocol<Domination> textbook::dominating_set(Node& node, const DominationPlan& plan) {
  const auto iteration = [&](Node& copy) { return dominate_once(copy, plan); };
  const auto iterations = co_await toolkit::repeat(
      node, plan.iterations, plan.clustering.rounds_to_solve(), plan.schedule, iteration);
  Domination own;
  double sum = 0;
  for (const auto& [share, was_padded] : iterations) {
    own.iterations.push_back(share);
    own.times_padded += was_padded ? 1 : 0;
    sum += share.x;
  }

  node.begin_phase("average");
  node.show_centre({});
  std::uint32_t degree = node.degree();
  double cover = sum;
  co_await pool_with_neighbours(node, cover, std::plus(), degree);
  // One that was never padded covers itself, and asks nothing of the others.
  if (own.times_padded == 0) cover = HUGE_VAL;
  co_await pool_with_neighbours(node, cover, std::ranges::min, degree);
  own.x = own.times_padded == 0 ? 1 : std::min(1.0, sum / cover);

  node.begin_phase("round");
  node.describe_messages("");
  const bool is_drawn = node.random("round").chance(own.x * portable_log(degree + 1.0));
  if (is_drawn) node.broadcast(true);
  co_await next_round(node);
  own.in_set = is_drawn || node.inbox().empty();
  co_return own;
}

namespace {

void report_domination_lp(Experiment& experiment, const DominationPlan& plan,
                          const std::vector<Domination>& nodes, double set_size) {
  std::vector<double> terms;
  bool is_short = false;
  double lower_bound = 0;
  for (std::uint32_t iteration = 0; iteration < plan.iterations; ++iteration, terms.clear()) {
    for (const Domination& node : nodes) {
      terms.push_back(node.iterations[iteration].lower_bound.value_or(0));
      is_short |= !node.iterations[iteration].converged || 4 * node.times_padded < plan.iterations;
    }
    lower_bound = std::max(lower_bound, detail::sum_over_ranks(experiment, terms));
  }
  for (const Domination& node : nodes) terms.push_back(node.x);
  const double value = detail::sum_over_ranks(experiment, terms);
  experiment.report("fractional_size", value);
  experiment.report("size_lower_bound", lower_bound);
  experiment.report_bound({"set size", set_size,
                           value * (1 + portable_log(max_degree(experiment.graph()) + 1.0)),
                           "rounding, in expectation: (1 + ln(max degree + 1)) fractional size"});
  if (experiment.ranks().max(is_short ? 1 : 0) != 0) return;
  experiment.report_bound({"fractional size", value, 4 * (1 + plan.gap) * lower_bound,
                           "as Theorem 3.9: 4 (1 + gap) times the LP's lower bound"});
}

void run_dominating_set(Experiment& experiment) {
  using namespace detail;
  Settings& settings = experiment.settings();
  const double log_events = log_vertices(experiment.shape()) + log_confidence(settings);
  const DominationPlan plan{toolkit::Clustering(derive_decomposition(experiment).decomposition),
                            derive_iterations(settings, 8 * log_events), schedule_from(settings),
                            settings.real("gap")};
  experiment.plan_rounds(plan.rounds());
  const std::vector<Domination> nodes = experiment.simulation().run_protocol(
      [&](Node& node) { return textbook::dominating_set(node, plan); });
  std::vector<bool> in_set(nodes.size());
  std::transform(nodes.begin(), nodes.end(), in_set.begin(), std::mem_fn(&Domination::in_set));
  const double size = report_set(experiment, in_set);
  experiment.report_vertices("fraction", nodes, &Domination::x);
  if (!experiment.has_faults()) report_domination_lp(experiment, plan, nodes, size);
}

}  // namespace

Algorithm detail::dominating_set_algorithm() {
  Algorithm algorithm{
      .name = "dominating-set",
      .summary = "a dominating set by the paper's method: cluster LPs, averaging, rounding",
      .settings = {schedule_setting(Schedule::sequential), iterations_setting(),
                   SettingSpec::real("gap", 0.01, 1e-5, 1, "to within which each LP is solved")},
      .run = run_dominating_set,
      .problem = problems::dominating_set()};
  std::ranges::copy(decomposition_settings(), std::back_inserter(algorithm.settings));
  return algorithm;
}

}  // namespace lockstep
