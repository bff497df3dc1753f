#include "lockstep/lp/core/covering.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace lockstep::lp::detail {

double Covering::cost_of(std::span<const double> x) const {
  return std::inner_product(cost.begin(), cost.end(), x.begin(), 0.0);
}

double Covering::dearest_demand() const {
  double dearest = 0;
  std::vector<double> prices;
  for (EdgeId edge = 0; edge < size(); ++edge) {
    if (cost[edge] <= dearest) continue;
    prices.clear();
    for (const Path path : paths_of(edge)) {
      prices.push_back(cost[path.first] + (path.second == bought ? 0 : cost[path.second]));
    }
    const double detours =
        prices.size() < need[edge] ? cost[edge] : sum_of_smallest(prices, need[edge]);
    dearest = std::max(dearest, std::min(cost[edge], detours));
  }
  return dearest;
}

Bracket Bracket::trivial(const Covering& covering) {
  Bracket bracket;
  bracket.x.assign(covering.size(), 1);
  bracket.value = covering.cost_of(bracket.x);
  return bracket;
}

void Bracket::offer(const Covering& covering, std::vector<double> feasible) {
  const double cost = covering.cost_of(feasible);
  if (cost < value) {
    value = cost;
    x = std::move(feasible);
  }
}

bool are_whole(std::span<const double> costs) {
  return std::all_of(costs.begin(), costs.end(),
                     [](double cost) { return cost == std::floor(cost); });
}

double sum_of_smallest(std::span<double> values, std::size_t count) {
  // Sorted, so that the rounding of the sum does not depend on the standard library.
  const auto end = values.begin() + static_cast<std::ptrdiff_t>(count);
  std::partial_sort(values.begin(), end, values.end());
  return std::accumulate(values.begin(), end, 0.0);
}

}  // namespace lockstep::lp::detail
