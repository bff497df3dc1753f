#include "lockstep/lp/triangle/proof.hpp"

#include <algorithm>
#include <cmath>

#include "lockstep/lp/core/repair.hpp"

namespace lockstep::lp::detail {
namespace {

/// For each edge, the largest few of the values offered, in falling order.
class LargestByEdge {
 public:
  /// An edge keeps as many as it needs paths, less `fewer`.
  LargestByEdge(const Triangles& triangles, std::uint32_t fewer, double least) : first_{0} {
    for (const std::uint32_t need : triangles.need) {
      first_.push_back(first_.back() + (need > fewer ? need - fewer : 0));
    }
    values_.assign(first_.back(), least);
  }

  /// Returns the value that is left over.
  double offer(EdgeId edge, double value) {
    const std::span<double> kept = of(edge);
    if (kept.empty() || value <= kept.back()) return value;
    for (double& larger : kept) {
      if (value > larger) std::swap(value, larger);
    }
    return value;
  }

  std::span<double> of(EdgeId edge) {
    return {values_.data() + first_[edge], values_.data() + first_[edge + 1]};
  }

 private:
  std::vector<std::size_t> first_;
  std::vector<double> values_;
};

/// The margin, from a quarter down to next to nothing, at which `value_at` is least.
template <class ValueAt>
double best_margin(ValueAt value_at) {
  double best = 0;
  double least = value_at(0);
  double margin = 0.25;
  while (margin > 1e-12) {
    if (const double value = value_at(margin); value < least) {
      least = value;
      best = margin;
    }
    margin *= margin > 1e-4 ? 0.5 : 0.1;
  }
  return best;
}

}  // namespace

template <class Number>
std::vector<double> covers_of(const Triangles& triangles, std::span<const Number> x,
                              std::span<const Number> flows) {
  // A bought edge is no limit: each of its two flows is on the edge that the other leaves out.
  const auto share = [&](Corner own, Corner carrier, Corner rival) {
    const EdgeId edge = triangles.edge_at[carrier];
    const double whole = edge == triangles.stand_in ? 1 : x[edge];
    if (edge == triangles.stand_in || !triangles.has_flow(rival)) return whole;
    const double lead = static_cast<double>(flows[own]) - static_cast<double>(flows[rival]);
    return std::min(std::max((whole + lead) / 2, 0.0), whole);
  };
  LargestByEdge largest(triangles, 1, 0);
  std::vector<double> covers(triangles.stand_in);
  triangles.for_each_corner([&](Corner own, Corner one, Corner other) {
    if (!triangles.has_flow(own)) return;
    const EdgeId edge = triangles.edge_at[own];
    covers[edge] += largest.offer(edge, std::min(share(own, one, other), share(own, other, one)));
  });
  for (EdgeId edge = 0; edge < covers.size(); ++edge) {
    covers[edge] = triangles.need[edge] == 0 ? 1 : tightest_cover(covers[edge], largest.of(edge));
  }
  return covers;
}

template <class Number>
std::vector<double> scaled_and_repaired(const Covering& covering, std::span<const Number> x,
                                        std::span<const double> covers) {
  std::vector<double> result(covering.size());
  const auto value_at = [&](double margin) {
    for (EdgeId edge = 0; edge < covering.size(); ++edge) {
      const double raised = std::max((1 + margin) * x[edge], 1 - (1 + margin) * covers[edge]);
      result[edge] = std::min(1.0, raised);
    }
    return covering.cost_of(result);
  };
  value_at(best_margin(value_at));
  return result;
}

template std::vector<double> covers_of(const Triangles&, std::span<const float>,
                                       std::span<const float>);
template std::vector<double> covers_of(const Triangles&, std::span<const double>,
                                       std::span<const double>);
template std::vector<double> scaled_and_repaired(const Covering&, std::span<const float>,
                                                 std::span<const double>);
template std::vector<double> scaled_and_repaired(const Covering&, std::span<const double>,
                                                 std::span<const double>);

EdgePrices edge_prices(const Triangles& triangles, std::span<const float> tolls,
                       std::span<const double> pulls) {
  EdgePrices prices{.load = std::vector<double>(triangles.need.size()),
                    .worth = std::vector<double>(triangles.need.size()),
                    .terms = triangles.corners() + triangles.need.size()};
  const auto toll = [&](Corner corner) -> double { return std::max(0.0F, tolls[corner]); };
  LargestByEdge cheapest(triangles, 0, -std::numeric_limits<double>::infinity());
  triangles.for_each_corner([&](Corner own, Corner one, Corner other) {
    prices.load[triangles.edge_at[own]] += toll(own);
    cheapest.offer(triangles.edge_at[own],
                   (pulls.empty() ? 0 : pulls[own]) - toll(one) - toll(other));
  });
  prices.floors = -prices.load[triangles.stand_in];
  for (EdgeId edge = 0; edge < triangles.stand_in; ++edge) {
    for (const double negated : cheapest.of(edge)) prices.worth[edge] -= negated;
    if (!pulls.empty()) prices.load[edge] += pulls[triangles.corners() + edge];
  }
  return prices;
}

// A solution pays cost . x >= sum of (cost - load) x + tolls . flows, and a demand's flows pay at
// least worth (1 - x). Each edge's two terms are least at x = 0 or x = 1.
double bound_from(const Covering& covering, const EdgePrices& prices, double cost_unit) {
  const auto negated_bound_at = [&](double margin) {
    const double scale = (1 - margin) * cost_unit;
    double bound = scale * prices.floors;
    double turnover = scale * (prices.turnover + std::abs(prices.floors));
    for (EdgeId edge = 0; edge < covering.size(); ++edge) {
      const double left = covering.cost[edge] - scale * prices.load[edge];
      const double worth = scale * prices.worth[edge];
      bound += std::min(left, worth);
      // Where the cost is far above the load, rounding cannot make it the lesser.
      const bool is_far_above = left > 2 * std::abs(worth) + 1e-3 * covering.cost[edge];
      turnover += std::abs(worth) + (is_far_above ? 0 : covering.cost[edge] + std::abs(left));
    }
    return 2 * static_cast<double>(prices.terms) * std::numeric_limits<double>::epsilon() *
               turnover -
           bound;
  };
  return std::max(0.0, -negated_bound_at(best_margin(negated_bound_at)));
}

}  // namespace lockstep::lp::detail
