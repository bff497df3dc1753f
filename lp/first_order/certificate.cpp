#include "lockstep/lp/first_order/certificate.hpp"

#include <algorithm>
#include <limits>

#include "lockstep/lp/core/repair.hpp"
#include "lockstep/lp/first_order/cheapest_paths.hpp"
#include "lockstep/lp/first_order/kernel.hpp"

namespace lockstep::lp::detail {
namespace {

/// How far from 1 the factors are that get tried.
constexpr Trials<float> margins = [] {
  Trials<float> result{};
  float margin = 0.25F;
  for (float& entry : result) {
    entry = margin;
    margin *= 0.64F;
  }
  return result;
}();

/// A cover that looks complete in single precision must be so in double precision too, or the
/// repair would buy a sliver of what may be a very dear edge.
constexpr double cover_safety = 1 + 1e-6;

}  // namespace

Estimate estimate(const Layout& layout, const Iterate& iterate, Team& team) {
  std::vector<TrialTotals> by_stripe(layout.stripes());
  team.for_each(layout.stripes(), [&](std::size_t stripe) {
    try_margins(layout, stripe, iterate, margins, by_stripe[stripe]);
  });
  TrialTotals totals;
  for (const TrialTotals& stripe : by_stripe) {
    for (std::size_t trial = 0; trial < margins.size(); ++trial) {
      totals.value[trial] += stripe.value[trial];
      totals.lower_bound[trial] += stripe.lower_bound[trial];
    }
  }

  const auto& [values, bounds] = totals;
  const auto cheapest = std::min_element(values.begin(), values.end()) - values.begin();
  const auto highest = std::max_element(bounds.begin(), bounds.end()) - bounds.begin();
  return {.primal_factor = (1.0 + margins[cheapest]) * cover_safety,
          .dual_factor = 1.0 - margins[highest],
          .value = values[cheapest] * iterate.cost_unit,
          .lower_bound = bounds[highest] * iterate.cost_unit};
}

std::vector<double> feasible_solution(const Covering& covering, const Layout& layout,
                                      const Iterate& iterate, double primal_factor, Team& team) {
  std::vector<double> x(covering.size());
  for (std::size_t slot = 0; slot < x.size(); ++slot) {
    x[layout.edge_at[slot]] = std::clamp(primal_factor * iterate.mean.x[slot], 0.0, 1.0);
  }
  return repaired(covering, x, team);
}

// Let each demand put any prices >= 0 on the edges of its paths, and call the price of its `need`
// cheapest paths its worth. Flows of at most 1 - x each that add up to need * (1 - x) cost at least
// worth * (1 - x), and at most the priced capacities. Summed over demands, with `load` for all
// prices on an edge: cost . x >= sum of (cost - load) x + worth (1 - x) >= sum of min(cost - load,
// worth).
double proved_bound(const Covering& covering, const Layout& layout, const Iterate& iterate,
                    double dual_factor, Team& team) {
  std::vector<double> worth(layout.slots());
  std::vector<std::vector<double>> slice_loads(layout.slices());
  team.for_each(layout.slices(), [&](std::size_t slice) {
    std::vector<double>& loads = slice_loads[slice];
    loads.resize(layout.slots_and_stand_ins());
    const auto charge_path = [&](std::size_t row, std::size_t lane) {
      const double first = std::max(0.0F, iterate.mean.path_duals[row].first[lane]);
      const double second = std::max(0.0F, iterate.mean.path_duals[row].second[lane]);
      loads[layout.rows[row].first[lane]] += first;
      loads[layout.rows[row].second[lane]] += second;
      return first + second;
    };
    for_each_cheapest(layout, slice, charge_path,
                      [&](std::size_t slot, double total) { worth[slot] = total; });
  });

  const double scale = dual_factor * iterate.cost_unit;
  const auto load_on = [&](std::size_t slot) {
    double load = 0;
    for (const std::vector<double>& loads : slice_loads) load += loads[slot];
    return scale * load;
  };
  double bound = 0;
  double turnover = 0;
  for (std::size_t slot = 0; slot < covering.size(); ++slot) {
    const double load = load_on(slot);
    bound += std::min(covering.cost[layout.edge_at[slot]] - load, scale * worth[slot]);
    turnover += load + scale * worth[slot];
  }
  // A bought edge has x = 1 and costs nothing.
  for (std::size_t lane = 0; lane < block_lanes; ++lane) bound -= load_on(layout.bought_slot(lane));

  // No sum above has more terms than there are edges and slices, nor terms beyond the turnover.
  const auto terms = static_cast<double>(layout.slots_and_stand_ins() + layout.slices());
  return bound - 2 * terms * std::numeric_limits<double>::epsilon() * turnover;
}

}  // namespace lockstep::lp::detail
