// Turns any values and flows into a feasible solution of the triangle LP, and any duals into a
// proved bound, in double precision. Nothing here relies on a solver having worked.
#pragma once

#include "lockstep/lp/triangle/triangles.hpp"

namespace lockstep::lp::detail {

/// By edge: the largest 1 - x that its demand allows, once each edge's x has been shared between
/// the two flows that it carries in each triangle, as near to `flows` as can be. `x` lies in [0,
/// 1].
template <class Number>
std::vector<double> covers_of(const Triangles& triangles, std::span<const Number> x,
                              std::span<const Number> flows);

/// x and its covers scaled up by the factor that is cheapest, and then each x raised to meet its
/// own demand.
template <class Number>
std::vector<double> scaled_and_repaired(const Covering& covering, std::span<const Number> x,
                                        std::span<const double> covers);

/// What duals come to for each edge, in any unit of cost.
struct EdgePrices {
  /// The sum of its tolls.
  std::vector<double> load;
  /// The price of its demand's `need` cheapest paths.
  std::vector<double> worth;
  /// What further inequalities add to the bound, and a limit on the sizes in all these sums.
  double floors = 0;
  double turnover = 0;
  std::size_t terms = 0;
};

/// A toll, by corner, is what each of the two flows on that edge pays. `pulls` is empty, or has for
/// each corner and then each edge what further inequalities take off its price.
EdgePrices edge_prices(const Triangles& triangles, std::span<const float> tolls,
                       std::span<const double> pulls);

/// The best bound that the prices give when they are scaled.
double bound_from(const Covering& covering, const EdgePrices& prices, double cost_unit);

}  // namespace lockstep::lp::detail
