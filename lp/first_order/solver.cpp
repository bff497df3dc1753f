#include "lockstep/lp/first_order/solver.hpp"

#include <algorithm>

#include "lockstep/lp/first_order/consensus.hpp"
namespace lockstep::lp::detail {

Bracket solve_first_order(const Covering& covering, Goal goal, Team& team,
                          const std::function<bool(const Progress&)>& carry_on) {
  Consensus consensus(covering, team);
  Bracket best = Bracket::trivial(covering);
  const auto reached = [&](double value, double bound) {
    return value - bound <= 0.999 * (goal.gap * bound + goal.allowance);
  };
  while (true) {
    for (int i = 1; i < 10; ++i) consensus.step(1.6F);
    consensus.step(1);
    best.iterations += std::uint64_t(10);
    const auto estimate = consensus.estimate();
    const bool last =
        best.iterations >= 20000 ||
        (carry_on && !carry_on({best.iterations, estimate.value, estimate.lower_bound}));
    if (last || reached(estimate.value, estimate.lower_bound)) {
      best.offer(covering, consensus.feasible_solution(estimate));
      best.lower_bound = std::max(best.lower_bound, consensus.proved_bound(estimate));
      if (last || reached(best.value, best.lower_bound)) return best;
    }
    consensus.rebalance();
  }
}

}  // namespace lockstep::lp::detail
