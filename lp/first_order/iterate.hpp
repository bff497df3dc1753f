#pragma once

#include <vector>

#include "lockstep/lp/core/covering.hpp"
#include "lockstep/lp/core/team.hpp"
#include "lockstep/lp/first_order/layout.hpp"

namespace lockstep::lp::detail {

/// What x holds at the stand-in for a bought edge. Its negative marks padding.
inline constexpr float unlimited = 1e12F;

/// The least cost and weight, in cost units. It keeps their products clear of subnormal numbers.
inline constexpr float negligible = 1e-12F;

/// All that the first-order method remembers. Vectors are by slot, and money is in cost units.
struct Iterate {
  /// Starts at x = 0 with no duals, and with no weights yet.
  Iterate(const Covering& covering, const Layout& layout, Team& team);

  double cost_unit;
  std::vector<float> cost;

  /// How firmly a demand holds its view of an edge on its paths; `need` times that for its own.
  /// 0 for a slot with no demand.
  std::vector<float> weight;
  /// The weight before the last change, over the present one. The next step applies it to the
  /// duals.
  std::vector<float> rescale;
  /// One over the total weight of all views of an edge.
  std::vector<float> step_size;

  /// Overshoots, so it may leave [0, 1].
  std::vector<float> x;
  /// A demand's duals, each divided by the weight of its view. They overshoot too.
  BulkVector<Row<float>> path_duals;
  std::vector<float> own_dual;
  /// The sum of those duals on an edge, at full size.
  std::vector<float> load;
  /// The multiplier of a demand's total flow, kept as the start of the next search for it.
  std::vector<float> price;

  /// Between the two halves of a step: the new duals, without overshoot, of each edge's own demand
  /// and of the paths in each slice.
  std::vector<float> worth;
  std::vector<std::vector<float>> slice_loads;

  /// Running means of recent steps, without overshoot and at full size. The iterates circle the
  /// optimum, so their mean is nearer to it than they are.
  struct Mean {
    std::vector<float> x;
    BulkVector<Row<float>> path_duals;
    std::vector<float> worth;
    std::vector<float> load;
    /// The largest 1 - x that the paths allow, as last measured.
    std::vector<float> cover;
  } mean;
};

}  // namespace lockstep::lp::detail
