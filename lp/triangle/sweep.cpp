#include "lockstep/lp/triangle/sweep.hpp"

#include <array>
#include <bit>

#include "lockstep/lp/rows/priced_rows.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "lockstep/lp/triangle/sweep.cpp"
// The scalar path is compiled too, as the reference for all others.
#ifndef HWY_COMPILE_ALL_ATTAINABLE
#define HWY_COMPILE_ALL_ATTAINABLE
#endif
#include <hwy/foreach_target.h>
// Only after foreach_target.h.
#include <hwy/cache_control.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace lockstep::lp::detail::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Floats = hn::CappedTag<float, triangle_lanes>;
using Vec = hn::Vec<Floats>;
constexpr Floats floats;

/// A CornerValues, in registers.
struct Values {
  explicit Values(CornerValues& of)
      : now(of.now.data()), step(of.step.data()), mean(of.mean.data()) {}
  void prefetch(std::size_t corner, float mean_share) const {
    hwy::Prefetch(now + corner);
    hwy::Prefetch(step + corner);
    if (mean_share > 0) hwy::Prefetch(mean + corner);
  }

  float* now;
  const float* step;
  float* mean;
};

HWY_INLINE Vec moved(Vec from, Vec to, float share) {
  const Vec result = hn::Add(from, hn::Mul(hn::Set(floats, share), hn::Sub(to, from)));
  return hn::IfThenZeroElse(hn::Lt(hn::Abs(result), hn::Set(floats, vanishing)), result);
}

/// Steps along `slope`, not below 0, and stores a value beyond that. Returns the step's own end.
HWY_INLINE Vec climb(const Values& values, std::size_t corner, Vec slope, float mean_share) {
  const Vec old = hn::Load(floats, values.now + corner);
  const Vec next = hn::Max(hn::Add(old, hn::Mul(hn::Load(floats, values.step + corner), slope)),
                           hn::Zero(floats));
  hn::Store(moved(old, next, relaxation_factor), floats, values.now + corner);
  if (mean_share > 0) {
    hn::Store(moved(hn::Load(floats, values.mean + corner), next, mean_share), floats,
              values.mean + corner);
  }
  return next;
}

void sweep_range(const Sweep& sweep, std::size_t first, std::size_t last,
                 EdgeSums* HWY_RESTRICT sums) {
  const Values flows(sweep.flows);
  const Values tolls(sweep.tolls);
  const Values caps(sweep.caps);
  const bool is_capped = !sweep.caps.now.empty();
  const float mean_share = sweep.mean_share;
  const EdgeId* const edge_at = sweep.triangles.edge_at.data();
  // Plain loads beat gather instructions, if they come a block before the vectors that use them.
  struct alignas(64) Gathered : std::array<EdgeState, block_corners> {};
  std::array<Gathered, 2> gathered;
  const auto gather = [&, of_edges = sweep.of_edges](std::size_t index) {
    Gathered& into = gathered[index % 2];
#pragma GCC unroll 16
    for (std::size_t place = 0; place < block_corners; ++place)
      into[place] = of_edges[edge_at[index * block_corners + place]];
  };
  const auto at = [](const float* values, std::size_t place)
                      HWY_ATTR { return hn::Load(floats, values + place); };
  alignas(64) std::array<float, block_corners> ahead;
  alignas(64) std::array<float, block_corners> xs;
  alignas(64) std::array<EdgeSums, block_corners> terms;

  if (first < last) gather(first);
  for (std::size_t index = first; index < last; ++index) {
    if (index + 1 < last) gather(index + 1);
    const Gathered& of_edges = gathered[index % 2];
    const std::size_t block = index * block_corners;
    // Calls visit(own, one, other) with places in the block.
    const auto for_each_vector = [&](auto visit) HWY_ATTR {
      for (std::size_t a = 0; a < triangle_lanes; a += hn::Lanes(floats)) {
        visit(a, a + triangle_lanes, a + 2 * triangle_lanes);
        visit(a + triangle_lanes, a + 2 * triangle_lanes, a);
        visit(a + 2 * triangle_lanes, a, a + triangle_lanes);
      }
    };
    for_each_vector([&](std::size_t own, std::size_t one, std::size_t other) HWY_ATTR {
      const std::size_t corner = block + own;
      Vec price;
      Vec x;
      hn::LoadInterleaved2(floats, &of_edges[own].price, price, x);
      hn::Store(x, floats, &xs[own]);
      Vec gain = hn::Sub(price, hn::Add(at(tolls.now, block + one), at(tolls.now, block + other)));
      if (is_capped) gain = hn::Sub(gain, at(caps.now, corner));
      if (sweep.pulls != nullptr) {
        gain = hn::Add(gain, at(sweep.pulls, corner));
        hn::Store(hn::Zero(floats), floats, sweep.pulls + corner);
      }
      const Vec old = at(flows.now, corner);
      const Vec next = climb(flows, corner, gain, mean_share);
      const Vec further = hn::Add(next, hn::Sub(next, old));
      hn::Store(further, floats, &ahead[own]);
      if (sweep.pulls != nullptr) hn::Store(further, floats, sweep.flows_ahead + corner);
    });
    for_each_vector([&](std::size_t own, std::size_t one, std::size_t other) HWY_ATTR {
      const std::size_t corner = block + own;
      const Vec x = at(xs.data(), own);
      climb(tolls, corner, hn::Sub(hn::Add(at(ahead.data(), one), at(ahead.data(), other)), x),
            mean_share);
      Vec load = at(tolls.now, corner);
      if (is_capped) {
        climb(caps, corner, hn::Sub(hn::Add(at(ahead.data(), own), x), hn::Set(floats, 1)), 0);
        load = hn::Sub(load, at(caps.now, corner));
      }
      hn::StoreInterleaved2(load, at(ahead.data(), own), floats, &terms[own].load);
    });
    // Lanes may share an edge, so this part is scalar, and in one order for every vector width.
    // Memory is idle meanwhile, and can fetch a later block.
    const std::size_t later = std::min(index + 2, last - 1) * block_corners;
    for (std::size_t line = later; line < later + block_corners; line += triangle_lanes) {
      hwy::Prefetch(edge_at + line);
      flows.prefetch(line, mean_share);
      tolls.prefetch(line, mean_share);
      if (is_capped) caps.prefetch(line, 0);
    }
#pragma GCC unroll 16
    for (std::size_t place = 0; place < block_corners; ++place) {
      using Pair [[gnu::vector_size(sizeof(EdgeSums))]] = float;
      EdgeSums& sum = sums[edge_at[block + place]];
      sum = std::bit_cast<EdgeSums>(std::bit_cast<Pair>(sum) + std::bit_cast<Pair>(terms[place]));
    }
  }
}

}  // namespace
}  // namespace lockstep::lp::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace lockstep::lp::detail {

HWY_EXPORT(sweep_range);

void sweep_blocks(const Sweep& sweep, std::size_t first, std::size_t last, EdgeSums* sums) {
  HWY_DYNAMIC_DISPATCH(sweep_range)(sweep, first, last, sums);
}

}  // namespace lockstep::lp::detail
#endif
