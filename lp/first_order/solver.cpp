#include "lockstep/lp/first_order/solver.hpp"

#include <algorithm>
#include <bit>

#include "lockstep/lp/core/stall_watch.hpp"
#include "lockstep/lp/first_order/certificate.hpp"
#include "lockstep/lp/first_order/kernel.hpp"
#include "lockstep/lp/first_order/step.hpp"
#include "lockstep/lp/first_order/weights.hpp"

namespace lockstep::lp::detail {
namespace {

/// The gap is estimated after each round.
constexpr std::uint64_t steps_per_round = 8;
constexpr std::uint64_t most_rounds = 16'384;

/// Weights change after each of the first rounds and then ever more rarely, as ADMM is only sure
/// to converge once they stay put.
constexpr std::uint64_t settling_rounds = 16;

}  // namespace

Bracket solve_first_order(const Covering& covering, Goal goal, Team& team,
                          const std::function<bool(const Progress&)>& carry_on) {
  const Layout layout(covering, team);
  Iterate iterate(covering, layout, team);
  Weights weights(layout, team, iterate);
  StallWatch watch;
  Bracket proved = Bracket::trivial(covering);
  for (std::uint64_t round = 1;; ++round) {
    while (proved.iterations < round * steps_per_round) {
      take_step(layout, ++proved.iterations, iterate, team);
    }
    team.for_each(layout.slices(),
                  [&](std::size_t slice) { measure_cover(layout, slice, iterate.mean); });
    const Estimate guess = estimate(layout, iterate, team);
    const double value = std::min(proved.value, guess.value);
    const double bound = std::max(proved.lower_bound, guess.lower_bound);
    const bool giving_up = round == most_rounds || watch.stalled(round, value - bound) ||
                           (carry_on && !carry_on({proved.iterations, value, bound}));
    if (giving_up || goal.reached(value, bound)) {
      proved.offer(covering,
                   feasible_solution(covering, layout, iterate, guess.primal_factor, team));
      proved.lower_bound = std::max(
          proved.lower_bound, proved_bound(covering, layout, iterate, guess.dual_factor, team));
      if (giving_up || goal.reached(proved.value, proved.lower_bound)) return proved;
    }
    if (round <= settling_rounds || std::has_single_bit(round)) weights.adapt();
  }
}

}  // namespace lockstep::lp::detail
