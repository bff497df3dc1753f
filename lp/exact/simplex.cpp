#include "lockstep/lp/exact/simplex.hpp"

#include <ClpSimplex.hpp>
#include <algorithm>

#include "lockstep/lp/core/repair.hpp"
#include "lockstep/lp/exact/compact_lp.hpp"
#include "lockstep/lp/exact/pivot_watch.hpp"
#include "lockstep/lp/triangle/proof.hpp"

namespace lockstep::lp::detail {

Bracket solve_simplex(const Covering& covering, Relaxation relaxation, std::uint32_t faults,
                      const lockstep::detail::Deadline& deadline) {
  if (deadline.passed()) return Bracket::trivial(covering);
  const CompactLp lp(covering, relaxation, faults);
  ClpSimplex model;
  lp.load_into(model);
  model.setPrimalTolerance(1e-9);
  model.setDualTolerance(1e-9);
  const PivotWatch pivot_watch(deadline);
  model.passInEventHandler(&pivot_watch);
  model.dual();

  Bracket bracket = Bracket::trivial(covering);
  bracket.iterations = static_cast<std::uint64_t>(model.numberIterations());
  bracket.lower_bound = lp.proved_bound(model.dualRowSolution());

  // Rounding noise on a very dear edge can outweigh the optimum, so the solution is also tried
  // with the noise cut off and the rest raised to make up for it.
  Team alone(1);
  for (const double noise : {0.0, 1e-11, 1e-8}) {
    std::vector<double> x(model.primalColumnSolution(),
                          model.primalColumnSolution() + covering.size());
    for (double& value : x) value = value <= noise ? 0 : std::min(1.0, value * (1 + 10 * noise));
    if (relaxation == Relaxation::triangle) {
      const std::vector<double> flows = lp.flows_in(model.primalColumnSolution());
      bracket.offer(covering, scaled_and_repaired<double>(
                                  covering, x, covers_of<double>(lp.triangles(), x, flows)));
    } else {
      bracket.offer(covering, repaired(covering, x, alone, relaxation, faults));
    }
  }
  return bracket;
}

}  // namespace lockstep::lp::detail
