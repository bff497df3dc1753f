// A demand that needs k paths sees a value for each edge: `wanted` for its own 1 - x, and
// low <= high for the two edges of each path. Its projection finds the cover t and flows
// 0 <= g <= t with sum g = k t that minimise
//
//   own_weight (wanted - t)^2 + sum of max(0, g - low)^2 + max(0, g - high)^2.
//
// At a price p for flow, a path offers min(low + p, (low + high + p) / 2), and the offers fix t.
// What is left is one increasing, piecewise linear equation in p, for Newton's method.
#include "lockstep/lp/first_order/kernel.hpp"

#include <algorithm>
#include <vector>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "lockstep/lp/first_order/kernel.cpp"
// The scalar path is compiled too, as the reference for all others.
#ifndef HWY_COMPILE_ALL_ATTAINABLE
#define HWY_COMPILE_ALL_ATTAINABLE
#endif
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace lockstep::lp::detail::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Floats = hn::CappedTag<float, block_lanes>;
using Vec = hn::Vec<Floats>;
constexpr Floats floats;
constexpr hn::RebindToSigned<Floats> slots;

constexpr int most_newton_steps = 24;

HWY_INLINE Vec all(float value) { return hn::Set(floats, value); }
HWY_INLINE Vec load(const float* from) { return hn::LoadU(floats, from); }
HWY_INLINE void store(Vec value, float* to) { hn::StoreU(value, floats, to); }
HWY_INLINE Vec positive(Vec value) { return hn::Max(value, hn::Zero(floats)); }
HWY_INLINE Vec gather(const float* x, const Slot* indices) {
  return hn::GatherIndex(floats, x, hn::Load(slots, indices));
}

/// Moves a dual towards its projection. One that dies away must not become subnormal, and slow.
HWY_INLINE Vec relax(Vec dual, Vec projected, Vec relaxation) {
  const Vec moved = hn::Add(dual, hn::Mul(relaxation, hn::Sub(projected, dual)));
  return hn::IfThenZeroElse(hn::Lt(hn::Abs(moved), all(1e-12F)), moved);
}

/// The largest t with sum of min(flow, t) >= need * t, from the flows that flow_of(row) gives.
/// `largest` has room for a vector for each fault.
template <class FlowOf>
HWY_INLINE Vec cover_of(const Block& block, Vec need, float* HWY_RESTRICT largest, FlowOf flow_of) {
  Vec rest = hn::Zero(floats);
  if (block.faults == 0) {
    for (std::size_t row = 0; row < block.rows; ++row) rest = hn::Add(rest, flow_of(row));
    return rest;
  }
  // The very largest stays in a register, and with one fault there is no other.
  Vec top = hn::Zero(floats);
  const std::size_t others = block.faults - 1;
  for (std::size_t rank = 0; rank < others; ++rank) store(top, largest + rank * block_lanes);
  for (std::size_t row = 0; row < block.rows; ++row) {
    const Vec flow = flow_of(row);
    Vec falling = hn::Min(flow, top);
    top = hn::Max(flow, top);
    for (std::size_t rank = 0; rank < others; ++rank) {
      const Vec kept = load(largest + rank * block_lanes);
      store(hn::Max(kept, falling), largest + rank * block_lanes);
      falling = hn::Min(kept, falling);
    }
    rest = hn::Add(rest, falling);
  }
  Vec cover = all(unlimited);
  for (std::size_t left_out = block.faults; left_out > 0; --left_out) {
    const Vec required = hn::Sub(need, all(static_cast<float>(left_out)));
    const Vec allowed = hn::Min(cover, hn::Div(rest, hn::Max(required, all(1))));
    cover = hn::IfThenElse(hn::Gt(required, all(0)), allowed, cover);
    rest = hn::Add(rest, left_out == 1 ? top : load(largest + (left_out - 2) * block_lanes));
  }
  return hn::Min(cover, hn::Div(rest, need));
}

/// Room for one block, in the first-level cache.
struct Workspace {
  Workspace(const Layout& layout, std::size_t slice) {
    std::size_t rows = 0;
    for (std::size_t block = layout.first_block[slice]; block < layout.first_block[slice + 1];
         ++block) {
      rows = std::max<std::size_t>(rows, layout.blocks[block].rows);
    }
    thread_local std::vector<Row<float>> memory;
    if (memory.size() < 2 * rows + 1) memory.resize(2 * rows + 1);
    seen = memory.data();
    largest = memory[rows].first.data();
  }

  Row<float>* seen;
  float* largest;
};

HWY_INLINE Vec offer(Vec low, Vec high, Vec price) {
  const Vec raising_low = hn::Add(low, price);
  return hn::Min(raising_low, hn::Mul(all(0.5F), hn::Add(raising_low, high)));
}

/// Projects the demands in one vector of a block's lanes, and leaves their full-size path duals
/// in the workspace.
HWY_INLINE void project_lanes(const Layout& layout, std::size_t slot, const Projection& p,
                              const Workspace& room) {
  const Block block = layout.blocks[slot / block_lanes];
  const std::size_t lane = slot % block_lanes;
  const Row<Slot>* HWY_RESTRICT edges = layout.rows.get() + block.first_row;
  Row<float>* HWY_RESTRICT duals = p.path_duals + block.first_row;
  Row<float>* HWY_RESTRICT seen = room.seen;
  const float* HWY_RESTRICT x = p.x;
  const Vec rescale = load(p.rescale + slot);

  for (std::size_t row = 0; row < block.rows; ++row) {
    store(hn::Sub(gather(x, &edges[row].first[lane]),
                  hn::Mul(rescale, load(&duals[row].first[lane]))),
          &seen[row].first[lane]);
    store(hn::Sub(gather(x, &edges[row].second[lane]),
                  hn::Mul(rescale, load(&duals[row].second[lane]))),
          &seen[row].second[lane]);
  }

  const Vec zero = hn::Zero(floats);
  const Vec one = all(1);
  const Vec need = load(&layout.need[slot]);
  const Vec own_weight = load(p.own_weight + slot);
  const Vec own_dual = hn::Mul(rescale, load(p.own_dual + slot));
  const Vec wanted = hn::Add(hn::Sub(one, load(x + slot)), own_dual);
  Vec price = hn::Mul(rescale, load(p.price + slot));
  Vec too_low = all(-1);
  Vec too_high = all(unlimited);
  Vec tolerance = zero;
  Vec cover;
  Vec worth;
  for (int step = 0;; ++step) {
    cover = cover_of(block, need, room.largest, [&](std::size_t row) HWY_ATTR {
      const Vec a = load(&seen[row].first[lane]);
      const Vec b = load(&seen[row].second[lane]);
      return positive(offer(hn::Min(a, b), hn::Max(a, b), price));
    });

    // A path whose offer exceeds the cover is capped there, and costs less than the price.
    Vec capped = zero;
    Vec capped_worth = zero;
    Vec stiffness = own_weight;
    Vec supply_slope = zero;
    for (std::size_t row = 0; row < block.rows; ++row) {
      const Vec a = load(&seen[row].first[lane]);
      const Vec b = load(&seen[row].second[lane]);
      const Vec low = hn::Min(a, b);
      const Vec high = hn::Max(a, b);
      const Vec flow = offer(low, high, price);
      const auto is_capped = hn::Gt(flow, cover);
      const Vec slope = hn::IfThenElse(hn::Gt(flow, high), all(0.5F), one);
      supply_slope = hn::Add(supply_slope,
                             hn::IfThenElseZero(hn::AndNot(is_capped, hn::Ge(flow, zero)), slope));
      if (block.faults == 0) continue;
      capped = hn::Add(capped, hn::IfThenElseZero(is_capped, one));
      const Vec raised = hn::Add(positive(hn::Sub(cover, low)), positive(hn::Sub(cover, high)));
      capped_worth = hn::Add(capped_worth, hn::IfThenElseZero(is_capped, raised));
      const Vec raised_edges = hn::IfThenElse(hn::Gt(cover, high), all(2), one);
      stiffness = hn::Add(stiffness,
                          hn::IfThenElseZero(hn::And(is_capped, hn::Gt(cover, low)), raised_edges));
    }
    const Vec open = hn::Sub(need, capped);
    worth = positive(hn::Add(hn::Mul(open, price), capped_worth));
    const Vec excess = hn::Add(hn::Mul(own_weight, hn::Sub(cover, wanted)), worth);
    if (step == 0) {
      tolerance = hn::Max(hn::Mul(all(0.05F), hn::Abs(excess)),
                          hn::Mul(all(1e-6F), hn::Add(own_weight, worth)));
    }

    // A lane that is done keeps its price, so it does not matter which lanes share its vector.
    const auto too_dear = hn::Gt(excess, zero);
    const auto done =
        hn::Or(hn::Le(hn::Abs(excess), tolerance), hn::And(too_dear, hn::Eq(price, zero)));
    if (hn::AllTrue(floats, done) || step == most_newton_steps) break;
    too_high = hn::IfThenElse(too_dear, price, too_high);
    too_low = hn::IfThenElse(too_dear, too_low, price);
    const Vec divisor = hn::Max(open, one);
    const Vec slope = hn::Add(hn::Mul(stiffness, supply_slope), hn::Mul(divisor, divisor));
    const Vec newton = positive(hn::Sub(price, hn::Div(hn::Mul(excess, divisor), slope)));
    const auto inside = hn::And(hn::Ge(newton, too_low), hn::Le(newton, too_high));
    const auto repeats =
        hn::And(hn::Ne(newton, price), hn::Or(hn::Eq(newton, too_low), hn::Eq(newton, too_high)));
    const Vec halfway = hn::Mul(all(0.5F), hn::Add(positive(too_low), too_high));
    price =
        hn::IfThenElse(done, price, hn::IfThenElse(hn::AndNot(repeats, inside), newton, halfway));
  }

  const Vec weight = load(p.weight + slot);
  const Vec relaxation = all(p.relaxation);
  store(price, p.price + slot);
  store(hn::Mul(weight, worth), p.worth + slot);
  store(relax(own_dual, hn::Div(worth, own_weight), relaxation), p.own_dual + slot);
  for (std::size_t row = 0; row < block.rows; ++row) {
    const Vec a = load(&seen[row].first[lane]);
    const Vec b = load(&seen[row].second[lane]);
    const Vec flow = hn::Min(positive(offer(hn::Min(a, b), hn::Max(a, b), price)), cover);
    const auto is_path = hn::Gt(a, all(-unlimited / 2));
    const Vec dual_a = hn::IfThenElseZero(is_path, positive(hn::Sub(flow, a)));
    const Vec dual_b = positive(hn::Sub(flow, b));
    store(relax(hn::Mul(rescale, load(&duals[row].first[lane])), dual_a, relaxation),
          &duals[row].first[lane]);
    store(relax(hn::Mul(rescale, load(&duals[row].second[lane])), dual_b, relaxation),
          &duals[row].second[lane]);
    store(hn::Mul(weight, dual_a), &seen[row].first[lane]);
    store(hn::Mul(weight, dual_b), &seen[row].second[lane]);
  }
}

}  // namespace

void project_slice(const Layout& layout, std::size_t slice, const Projection& projection) {
  const Workspace room(layout, slice);
  float* HWY_RESTRICT sums = projection.load;
  for (std::size_t index = layout.first_block[slice]; index < layout.first_block[slice + 1];
       ++index) {
    const Block block = layout.blocks[index];
    if (block.rows == 0) continue;
    for (std::size_t lane = 0; lane < block_lanes; lane += hn::Lanes(floats)) {
      project_lanes(layout, index * block_lanes + lane, projection, room);
    }
    // Lanes may share an edge, so this part is scalar, and in one order for every vector width.
    for (std::size_t row = 0; row < block.rows; ++row) {
      const Row<Slot>& edges = layout.rows[block.first_row + row];
      for (std::size_t lane = 0; lane < block_lanes; ++lane) {
        sums[edges.first[lane]] += room.seen[row].first[lane];
        sums[edges.second[lane]] += room.seen[row].second[lane];
      }
    }
  }
}

void measure_slice(const Layout& layout, std::size_t slice, const float* x, float* cover) {
  const Workspace room(layout, slice);
  for (std::size_t slot = layout.first_block[slice] * block_lanes;
       slot < layout.first_block[slice + 1] * block_lanes; slot += hn::Lanes(floats)) {
    const Block block = layout.blocks[slot / block_lanes];
    const std::size_t lane = slot % block_lanes;
    const Row<Slot>* edges = layout.rows.get() + block.first_row;
    const auto flow_of = [&](std::size_t row) HWY_ATTR {
      return positive(
          hn::Min(gather(x, &edges[row].first[lane]), gather(x, &edges[row].second[lane])));
    };
    store(cover_of(block, load(&layout.need[slot]), room.largest, flow_of), cover + slot);
  }
}

}  // namespace lockstep::lp::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace lockstep::lp::detail {

HWY_EXPORT(project_slice);
HWY_EXPORT(measure_slice);

void project_demands(const Layout& layout, std::size_t slice, const Projection& projection) {
  HWY_DYNAMIC_DISPATCH(project_slice)(layout, slice, projection);
}

void measure_cover(const Layout& layout, std::size_t slice, const float* x, float* cover) {
  HWY_DYNAMIC_DISPATCH(measure_slice)(layout, slice, x, cover);
}

}  // namespace lockstep::lp::detail
#endif
