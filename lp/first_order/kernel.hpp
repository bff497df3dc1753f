// The loops over all paths, compiled for every vector instruction set and chosen at run time.
// They use only operations that IEEE 754 rounds exactly, so every choice gives the same bits.
#pragma once

#include <cstddef>

#include "lockstep/lp/first_order/layout.hpp"

namespace lockstep::lp::detail {

/// What x must hold at the stand-in for a bought edge. Its negative marks padding.
inline constexpr float unlimited = 1e12F;

/// Plain pointers are indexed by slot. A demand holds a dual for each edge of each of its paths,
/// divided by its `weight`, and one for its own edge, divided by weight * own_weight.
struct Projection {
  const float* x;
  const float* weight;
  const float* own_weight;
  /// 1 moves the duals to their projection, 2 as far again.
  float relaxation;
  /// Multiplies the duals that come in, after the weights have changed.
  const float* rescale;

  Row<float>* path_duals;
  float* own_dual;
  /// The multiplier of the demand's total flow, kept as the start of the next search.
  float* price;

  /// Out: the projected dual of the demand's own edge, at full size.
  float* worth;
  /// The projected duals of paths, at full size, are added to their edges here.
  float* load;
};

/// Projects each demand's view of x, which is x less its duals, onto its own constraints.
void project_demands(const Layout& layout, std::size_t slice, const Projection& projection);

/// Sets cover[slot] to the largest 1 - x that the demand's paths allow.
void measure_cover(const Layout& layout, std::size_t slice, const float* x, float* cover);

}  // namespace lockstep::lp::detail
