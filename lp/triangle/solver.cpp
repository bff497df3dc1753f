#include "lockstep/lp/triangle/solver.hpp"

#include <bit>
#include <utility>

#include "lockstep/lp/core/stall_watch.hpp"
#include "lockstep/lp/triangle/method.hpp"
#include "lockstep/lp/triangle/spoke_cuts.hpp"
#include "lockstep/support/job_progress.hpp"

namespace lockstep::lp::detail {
namespace {

/// A look at both ends costs about as much as six steps.
constexpr std::uint64_t steps_between_looks = 24;
constexpr std::uint64_t most_looks = 8192;
constexpr std::uint64_t settling_looks = 8;
constexpr std::uint64_t unlimited_memory = ~std::uint64_t{0};

/// Cuts are sought once the LP is this near to its optimum, and then after so many steps.
constexpr double gap_before_cuts = 0.01;
constexpr std::uint64_t steps_between_cuts = 60;
constexpr std::uint64_t memory_with_cuts = 96;
/// Duals lag behind the cuts, so work is kept back for this many steps after the last.
constexpr double closing_steps = 240;
/// Rounds that gain less than this share of the bound no longer pay.
constexpr double least_gain = 2e-3;
/// The first cuts may gain little only because the duals lag.
constexpr int fewest_cut_rounds = 3;
/// In visits to a corner.
constexpr double look_work = 6;
constexpr double search_work = 4;

Bracket converge(TriangleMethod& method, const Covering& covering, Goal goal,
                 const std::function<bool(const Progress&)>& carry_on) {
  StallWatch watch;
  Bracket proved = Bracket::trivial(covering);
  for (std::uint64_t look = 1;; ++look) {
    method.advance(steps_between_looks, unlimited_memory);
    proved.iterations = method.steps();
    proved.offer(covering, method.feasible_solution());
    proved.lower_bound = std::max(proved.lower_bound, method.proved_bound());
    if (goal.reached(proved.value, proved.lower_bound) || look == most_looks ||
        watch.stalled(look, proved.value - proved.lower_bound) ||
        (carry_on && !carry_on({proved.iterations, proved.value, proved.lower_bound}))) {
      return proved;
    }
    if (look <= settling_looks || std::has_single_bit(look)) method.fit_steps();
  }
}

/// The deepest cuts that fit into so many terms, in an order that suits branch prediction and
/// caches.
std::vector<Inequality> affordable(std::vector<Inequality> cuts, double terms) {
  std::size_t count = 0;
  while (count < cuts.size() && (terms -= static_cast<double>(cuts[count].terms.size())) >= 0)
    ++count;
  cuts.resize(count);
  std::ranges::stable_sort(cuts, {}, [](const Inequality& cut) {
    return std::pair(cut.terms.size(), cut.terms.front().variable);
  });
  return cuts;
}

}  // namespace

Bracket solve_triangle_lp(const Covering& covering, Goal goal, Team& team,
                          const std::function<bool(const Progress&)>& carry_on) {
  TriangleMethod method(covering, team);
  return converge(method, covering, goal, carry_on);
}

double bound_by_spoke_cuts(const Covering& covering, std::span<const Edge> edges, double work,
                           const std::function<bool(double)>& is_enough, Team& team) {
  TriangleMethod method(covering, team);
  const auto corners = static_cast<double>(method.triangles().corners());
  const auto step_work = [&] { return corners + static_cast<double>(method.cut_terms()); };
  const auto has_work = [&work, all = work] {
    return work > 0 &&
           lockstep::detail::ProgressSpan::report("proving a lower bound", 1 - work / all);
  };
  const auto charge = [&](std::uint64_t steps) {
    work -= (static_cast<double>(steps) + look_work) * step_work();
  };
  double bound = converge(method, covering, {.gap = gap_before_cuts}, [&](const Progress& now) {
                   charge(steps_between_looks);
                   return has_work() && !is_enough(now.lower_bound);
                 }).lower_bound;
  const auto goes_on = [&] { return has_work() && !is_enough(bound); };
  // Returns whether the bound gained enough.
  const auto run = [&](std::uint64_t memory) {
    // A few steps at a time, so that a large problem too can end when it must.
    constexpr std::uint64_t burst = 6;
    for (std::uint64_t steps = 0; steps < steps_between_cuts && has_work(); steps += burst)
      method.advance(burst, memory);
    charge(steps_between_cuts);
    const double before = std::exchange(bound, std::max(bound, method.proved_bound()));
    return bound > before * (1 + least_gain);
  };
  const auto spare_terms = [&] {
    return work / (closing_steps + steps_between_cuts) - step_work();
  };

  if (goes_on() && spare_terms() > 0) {
    const SpokeCuts spokes(method.triangles(), edges);
    for (int round = 1; goes_on() && spare_terms() > 0; ++round) {
      SpokeCuts::Found found = spokes.separate(method.mean_x(), method.mean_flows(), team);
      work -= search_work * static_cast<double>(found.work);
      if (lockstep::detail::ProgressSpan::must_end()) break;
      // Cuts found later are better informed, so room is left for them.
      if (method.replace_cuts(affordable(std::move(found.cuts), spare_terms() / 3)) == 0) break;
      if (!run(memory_with_cuts) && round >= fewest_cut_rounds) break;
    }
  }
  for (std::uint64_t memory = memory_with_cuts; goes_on() && run(memory);)
    memory += steps_between_cuts;
  return bound;
}

}  // namespace lockstep::lp::detail
