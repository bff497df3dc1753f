// A demand that needs k paths sees a value for each edge: `wanted` for its own 1 - x, and
// low <= high for the two edges of each path. Its projection finds the cover t and flows
// 0 <= g <= t with sum g = k t that minimise
//
//   k (wanted - t)^2 + sum of max(0, g - low)^2 + max(0, g - high)^2.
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
// Only after foreach_target.h.
#include <hwy/cache_control.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace lockstep::lp::detail::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Floats = hn::CappedTag<float, block_lanes>;
using Vec = hn::Vec<Floats>;
constexpr Floats floats;
constexpr hn::RebindToSigned<Floats> slots;

/// Any factor below 2 converges. Overshooting saves about a third of the steps.
constexpr float overshoot = 1.75F;

/// A search ends when it has cut its error to this share. As the method converges the searches
/// start ever nearer to their roots, so the error vanishes.
constexpr float search_accuracy = 0.05F;
constexpr int most_search_steps = 24;

HWY_INLINE Vec all(float value) { return hn::Set(floats, value); }
HWY_INLINE Vec load(const float& from) { return hn::LoadU(floats, &from); }
HWY_INLINE void store(Vec value, float& to) { hn::StoreU(value, floats, &to); }
HWY_INLINE Vec positive(Vec value) { return hn::Max(value, hn::Zero(floats)); }
HWY_INLINE Vec gather(const float* x, const Slot& indices) {
  return hn::GatherIndex(floats, x, hn::Load(slots, &indices));
}

template <class T>
HWY_INLINE void prefetch(const Row<T>& row) {
  hwy::Prefetch(row.first.data());
  hwy::Prefetch(row.second.data());
}

HWY_INLINE Vec towards(Vec from, Vec to, Vec share) {
  return hn::Add(from, hn::Mul(share, hn::Sub(to, from)));
}

HWY_INLINE void add_to_mean(Vec value, Vec share, float& mean) {
  store(towards(load(mean), value, share), mean);
}

/// A value that dies away is set to 0 before it becomes subnormal, and slow.
HWY_INLINE Vec overshot(Vec from, Vec to) {
  const Vec moved = towards(from, to, all(overshoot));
  return hn::IfThenZeroElse(hn::Lt(hn::Abs(moved), all(negligible * negligible)), moved);
}

/// Rows for one block at a time, which stay in the cache.
Row<float>* scratch_rows(std::size_t count) {
  thread_local std::vector<Row<float>> rows;
  if (rows.size() < count) rows.resize(count);
  return rows.data();
}

/// The largest t with sum of min(flow, t) >= need * t, from the flows that flow_of(row) gives.
/// `largest` has a row for each fault.
template <class FlowOf>
HWY_INLINE Vec cover_of(Block block, Vec need, Row<float>* HWY_RESTRICT largest, FlowOf flow_of) {
  Vec rest = hn::Zero(floats);
  if (block.faults == 0) {
    for (std::size_t row = 0; row < block.rows; ++row) rest = hn::Add(rest, flow_of(row));
    return rest;
  }
  // The very largest stays in a register, and with one fault there is no other.
  Vec top = hn::Zero(floats);
  for (std::size_t rank = 1; rank < block.faults; ++rank) store(top, largest[rank].first[0]);
  for (std::size_t row = 0; row < block.rows; ++row) {
    const Vec flow = flow_of(row);
    Vec falling = hn::Min(flow, top);
    top = hn::Max(flow, top);
    for (std::size_t rank = 1; rank < block.faults; ++rank) {
      const Vec kept = load(largest[rank].first[0]);
      store(hn::Max(kept, falling), largest[rank].first[0]);
      falling = hn::Min(kept, falling);
    }
    rest = hn::Add(rest, falling);
  }
  Vec cover = all(unlimited);
  for (std::size_t left_out = block.faults; left_out > 0; --left_out) {
    const Vec required = hn::Sub(need, all(static_cast<float>(left_out)));
    const Vec allowed = hn::Min(cover, hn::Div(rest, hn::Max(required, all(1))));
    cover = hn::IfThenElse(hn::Gt(required, all(0)), allowed, cover);
    rest = hn::Add(rest, left_out == 1 ? top : load(largest[left_out - 1].first[0]));
  }
  return hn::Min(cover, hn::Div(rest, need));
}

HWY_INLINE Vec offer(Vec low, Vec high, Vec price) {
  const Vec raising_low = hn::Add(low, price);
  return hn::Min(raising_low, hn::Mul(all(0.5F), hn::Add(raising_low, high)));
}

/// The demands in one vector of a block's lanes. Each pointer is to a row for each of their paths.
struct Demands {
  Block block;
  std::size_t slot;
  std::size_t lane;
  /// Their view of x.
  Row<float>* HWY_RESTRICT view;
  /// The same with the lower edge first.
  Row<float>* HWY_RESTRICT ordered;
  /// In `first`, what the paths offer at the last price tried.
  Row<float>* HWY_RESTRICT offers;
  Row<float>* HWY_RESTRICT largest;

  HWY_INLINE Vec low(std::size_t row) const { return load(ordered[row].first[lane]); }
  HWY_INLINE Vec high(std::size_t row) const { return load(ordered[row].second[lane]); }
  HWY_INLINE Vec offered(std::size_t row) const { return load(offers[row].first[lane]); }
};

/// What the paths supply at a price. `worth` is the sum of the `need` cheapest paths' duals, of
/// which `open` pay the price itself.
HWY_INLINE void supply_at(const Demands& demands, Vec need, Vec price, Vec& cover, Vec& worth,
                          Vec& open) {
  cover = cover_of(demands.block, need, demands.largest, [&](std::size_t row) HWY_ATTR {
    const Vec flow = offer(demands.low(row), demands.high(row), price);
    store(flow, demands.offers[row].first[demands.lane]);
    return positive(flow);
  });

  // A path that offers more than the cover is capped there, and is cheaper than the price.
  open = need;
  Vec capped_worth = hn::Zero(floats);
  for (std::size_t row = 0; demands.block.faults != 0 && row < demands.block.rows; ++row) {
    const auto capped = hn::Gt(demands.offered(row), cover);
    open = hn::Sub(open, hn::IfThenElseZero(capped, all(1)));
    const Vec raised = hn::Add(positive(hn::Sub(cover, demands.low(row))),
                               positive(hn::Sub(cover, demands.high(row))));
    capped_worth = hn::Add(capped_worth, hn::IfThenElseZero(capped, raised));
  }
  worth = positive(hn::Add(hn::Mul(open, price), capped_worth));
}

/// The derivative of need * cover + worth, at the price that supply_at last had.
HWY_INLINE Vec slope_of_supply(const Demands& demands, Vec need, Vec cover, Vec open) {
  // Comparisons are counted as integers, in which a true one is -1.
  auto half_slopes = hn::Zero(slots);
  auto raised_edges = hn::Zero(slots);
  const auto count = [](auto& counter, auto is_true) HWY_ATTR {
    counter = hn::Sub(counter, hn::BitCast(slots, hn::VecFromMask(floats, is_true)));
  };
  for (std::size_t row = 0; row < demands.block.rows; ++row) {
    const Vec flow = demands.offered(row);
    const auto capped = hn::Gt(flow, cover);
    const auto moves = hn::AndNot(capped, hn::Ge(flow, hn::Zero(floats)));
    count(half_slopes, moves);
    count(half_slopes, hn::And(moves, hn::Le(flow, demands.high(row))));
    if (demands.block.faults == 0) continue;
    count(raised_edges, hn::And(capped, hn::Gt(cover, demands.low(row))));
    count(raised_edges, hn::And(capped, hn::Gt(cover, demands.high(row))));
  }
  const Vec stiffness = hn::Add(need, hn::ConvertTo(floats, raised_edges));
  const Vec supply_slope = hn::Mul(all(0.5F), hn::ConvertTo(floats, half_slopes));
  open = hn::Max(open, all(1));
  return hn::Add(hn::Div(hn::Mul(stiffness, supply_slope), open), open);
}

/// Newton's method from the given price, falling back on bisection where it would leave the
/// bracket.
HWY_INLINE void find_price(const Demands& demands, Vec need, Vec wanted, Vec& price, Vec& cover,
                           Vec& worth) {
  const Vec zero = hn::Zero(floats);
  Vec too_low = all(-1);
  Vec too_high = all(unlimited);
  Vec tolerance = zero;
  for (int step = 0;; ++step) {
    Vec open;
    supply_at(demands, need, price, cover, worth, open);
    const Vec excess = hn::Add(hn::Mul(need, hn::Sub(cover, wanted)), worth);
    if (step == 0) {
      const Vec rounding_noise = hn::Mul(all(1e-6F), hn::Add(need, worth));
      tolerance = hn::Max(hn::Mul(all(search_accuracy), hn::Abs(excess)), rounding_noise);
    }

    // A lane that is done keeps its price, so it does not matter which lanes share its vector.
    const auto too_dear = hn::Gt(excess, zero);
    const auto done =
        hn::Or(hn::Le(hn::Abs(excess), tolerance), hn::And(too_dear, hn::Eq(price, zero)));
    if (hn::AllTrue(floats, done) || step == most_search_steps) return;

    too_high = hn::IfThenElse(too_dear, price, too_high);
    too_low = hn::IfThenElse(too_dear, too_low, price);
    const Vec slope = slope_of_supply(demands, need, cover, open);
    const Vec newton = positive(hn::Sub(price, hn::Div(excess, slope)));
    const auto inside = hn::And(hn::Gt(newton, too_low), hn::Lt(newton, too_high));
    const Vec halfway = hn::Mul(all(0.5F), hn::Add(positive(too_low), too_high));
    price = hn::IfThenElse(hn::Or(done, hn::Eq(newton, price)), price,
                           hn::IfThenElse(inside, newton, halfway));
  }
}

/// Takes x on the paths from the view, and leaves the new path duals, at full size, in place of the
/// view.
HWY_INLINE void project(const Layout& layout, const Demands& demands, float mean_share,
                        Iterate& iterate) {
  const auto [block, slot, lane, view, ordered, offers, largest] = demands;
  Row<float>* HWY_RESTRICT duals = iterate.path_duals.data() + block.first_row;
  Row<float>* HWY_RESTRICT means = iterate.mean.path_duals.data() + block.first_row;
  const float* HWY_RESTRICT x = iterate.x.data();
  const Vec rescale = load(iterate.rescale[slot]);
  const auto held = [&](const float& dual) HWY_ATTR { return hn::Mul(rescale, load(dual)); };

  for (std::size_t row = 0; row < block.rows; ++row) {
    const Vec a = hn::Sub(load(view[row].first[lane]), held(duals[row].first[lane]));
    const Vec b = hn::Sub(load(view[row].second[lane]), held(duals[row].second[lane]));
    store(a, view[row].first[lane]);
    store(b, view[row].second[lane]);
    store(hn::Min(a, b), ordered[row].first[lane]);
    store(hn::Max(a, b), ordered[row].second[lane]);
  }
  const Vec need = load(layout.need[slot]);
  const Vec own_dual = held(iterate.own_dual[slot]);
  const Vec wanted = hn::Add(hn::Sub(all(1), load(x[slot])), own_dual);
  Vec price = held(iterate.price[slot]);
  Vec cover;
  Vec worth;
  find_price(demands, need, wanted, price, cover, worth);

  const Vec weight = load(iterate.weight[slot]);
  store(price, iterate.price[slot]);
  store(hn::Mul(weight, worth), iterate.worth[slot]);
  store(overshot(own_dual, hn::Div(worth, need)), iterate.own_dual[slot]);
  store(all(1), iterate.rescale[slot]);
  const auto settle = [&](Vec projected, float& dual, float& mean, float& out) HWY_ATTR {
    const Vec full_size = hn::Mul(weight, projected);
    store(overshot(held(dual), projected), dual);
    if (mean_share > 0) add_to_mean(full_size, all(mean_share), mean);
    store(full_size, out);
  };
  for (std::size_t row = 0; row < block.rows; ++row) {
    const Vec a = load(view[row].first[lane]);
    const Vec b = load(view[row].second[lane]);
    const Vec flow = hn::Min(positive(demands.offered(row)), cover);
    const auto is_path = hn::Gt(a, all(-unlimited / 2));
    settle(hn::IfThenElseZero(is_path, positive(hn::Sub(flow, a))), duals[row].first[lane],
           means[row].first[lane], view[row].first[lane]);
    settle(positive(hn::Sub(flow, b)), duals[row].second[lane], means[row].second[lane],
           view[row].second[lane]);
  }
}

}  // namespace

void project_slice(const Layout& layout, std::size_t slice, float mean_share, Iterate& iterate) {
  Row<float>* const view = scratch_rows(4 * layout.most_rows);
  const float* HWY_RESTRICT x = iterate.x.data();
  float* HWY_RESTRICT loads = iterate.slice_loads[slice].data();
  for (const std::size_t index : layout.blocks_of(slice)) {
    const Block block = layout.blocks[index];
    if (block.rows == 0) continue;
    // Plain loads beat gather instructions, if they come well before the vectors that use them.
    for (std::size_t row = 0; row < block.rows; ++row) {
      const Row<Slot>& edges = layout.rows[block.first_row + row];
      for (std::size_t lane = 0; lane < block_lanes; ++lane)
        view[row].first[lane] = x[edges.first[lane]];
      for (std::size_t lane = 0; lane < block_lanes; ++lane)
        view[row].second[lane] = x[edges.second[lane]];
    }
    const auto scratch = [&](std::size_t part) { return view + part * block.rows; };
    for (std::size_t lane = 0; lane < block_lanes; lane += hn::Lanes(floats)) {
      project(layout,
              {block, index * block_lanes + lane, lane, view, scratch(1), scratch(2), scratch(3)},
              mean_share, iterate);
    }
    // Lanes may share an edge, so this part is scalar, and in one order for every vector width.
    for (std::size_t row = 0; row < block.rows; ++row) {
      const Row<Slot>& edges = layout.rows[block.first_row + row];
      // Memory is idle meanwhile, and can fetch the next block.
      const std::size_t ahead =
          std::min(block.first_row + block.rows + row, layout.rows.size() - 1);
      prefetch(layout.rows[ahead]);
      prefetch(iterate.path_duals[ahead]);
      if (mean_share > 0) prefetch(iterate.mean.path_duals[ahead]);
      for (std::size_t lane = 0; lane < block_lanes; ++lane) {
        loads[edges.first[lane]] += view[row].first[lane];
        loads[edges.second[lane]] += view[row].second[lane];
      }
    }
  }
}

void reconcile_stripe(const Layout& layout, std::size_t stripe, float mean_share,
                      Iterate& iterate) {
  const auto [first, last] = layout.slots_of(stripe);
  for (std::size_t slot = first; slot < last; slot += hn::Lanes(floats)) {
    const Vec worth = load(iterate.worth[slot]);
    Vec new_load = worth;
    for (std::vector<float>& loads : iterate.slice_loads) {
      new_load = hn::Add(new_load, load(loads[slot]));
      store(hn::Zero(floats), loads[slot]);
    }
    const Vec old_load = load(iterate.load[slot]);
    const Vec old_x = load(iterate.x[slot]);
    const Vec pull =
        hn::Add(hn::Sub(new_load, load(iterate.cost[slot])), hn::Sub(new_load, old_load));
    const Vec new_x =
        hn::Min(all(1), positive(hn::Add(old_x, hn::Mul(load(iterate.step_size[slot]), pull))));
    store(overshot(old_x, new_x), iterate.x[slot]);
    store(overshot(old_load, new_load), iterate.load[slot]);
    if (mean_share > 0) {
      add_to_mean(new_x, all(mean_share), iterate.mean.x[slot]);
      add_to_mean(new_load, all(mean_share), iterate.mean.load[slot]);
      add_to_mean(worth, all(mean_share), iterate.mean.worth[slot]);
    }
  }
}

void measure_slice(const Layout& layout, std::size_t slice, Iterate::Mean& mean) {
  Row<float>* const largest = scratch_rows(layout.most_rows);
  const float* x = mean.x.data();
  for (const std::size_t index : layout.blocks_of(slice)) {
    const Block block = layout.blocks[index];
    const Row<Slot>* edges = layout.rows.data() + block.first_row;
    for (std::size_t lane = 0; lane < block_lanes; lane += hn::Lanes(floats)) {
      const auto flow_of = [&](std::size_t row) HWY_ATTR {
        return positive(
            hn::Min(gather(x, edges[row].first[lane]), gather(x, edges[row].second[lane])));
      };
      const std::size_t slot = index * block_lanes + lane;
      store(cover_of(block, load(layout.need[slot]), largest, flow_of), mean.cover[slot]);
    }
  }
}

void try_stripe(const Layout& layout, std::size_t stripe, const Iterate& iterate,
                const Trials<float>& margins, TrialTotals& totals) {
  const Iterate::Mean& mean = iterate.mean;
  const auto [first, last] = layout.slots_of(stripe);
  Trials<float> values;
  Trials<float> bounds;
  // Here a lane is a margin. Single precision is trusted with the sum of one block only.
  for (std::size_t start = first; start < last; start += block_lanes) {
    for (std::size_t trial = 0; trial < margins.size(); trial += hn::Lanes(floats)) {
      const Vec up = hn::Add(all(1), load(margins[trial]));
      const Vec down = hn::Sub(all(1), load(margins[trial]));
      Vec value = hn::Zero(floats);
      Vec bound = hn::Zero(floats);
      for (std::size_t slot = start; slot < start + block_lanes; ++slot) {
        const Vec cost = all(iterate.cost[slot]);
        const Vec cover = all(iterate.weight[slot] > 0 ? mean.cover[slot] : 1);
        const Vec x = hn::Max(hn::Mul(up, all(mean.x[slot])), hn::Sub(all(1), hn::Mul(up, cover)));
        value = hn::Add(value, hn::Mul(cost, hn::Min(x, all(1))));
        const Vec left = hn::Sub(cost, hn::Mul(down, all(mean.load[slot] - mean.worth[slot])));
        bound = hn::Add(bound, hn::Min(left, hn::Mul(down, all(mean.worth[slot]))));
      }
      store(value, values[trial]);
      store(bound, bounds[trial]);
    }
    for (std::size_t trial = 0; trial < margins.size(); ++trial) {
      totals.value[trial] += values[trial];
      totals.lower_bound[trial] += bounds[trial];
    }
  }
}

}  // namespace lockstep::lp::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace lockstep::lp::detail {

HWY_EXPORT(project_slice);
HWY_EXPORT(reconcile_stripe);
HWY_EXPORT(measure_slice);
HWY_EXPORT(try_stripe);

void project_demands(const Layout& layout, std::size_t slice, float mean_share, Iterate& iterate) {
  HWY_DYNAMIC_DISPATCH(project_slice)(layout, slice, mean_share, iterate);
}

void reconcile_edges(const Layout& layout, std::size_t stripe, float mean_share, Iterate& iterate) {
  HWY_DYNAMIC_DISPATCH(reconcile_stripe)(layout, stripe, mean_share, iterate);
}

void measure_cover(const Layout& layout, std::size_t slice, Iterate::Mean& mean) {
  HWY_DYNAMIC_DISPATCH(measure_slice)(layout, slice, mean);
}

void try_margins(const Layout& layout, std::size_t stripe, const Iterate& iterate,
                 const Trials<float>& margins, TrialTotals& totals) {
  HWY_DYNAMIC_DISPATCH(try_stripe)(layout, stripe, iterate, margins, totals);
}

}  // namespace lockstep::lp::detail
#endif
