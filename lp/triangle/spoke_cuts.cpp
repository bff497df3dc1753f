// With g(uv|z) for the flow of uv through z, and all at the centre u:
//
//   [uv chooses z, uw kept]    >=  g(uv|z) + g(zw|u) - x(uz)
//   [uv chooses z, uw absent]  >=  g(uv|z) + g(uw|z) - x(uz),  or  g(uv|z) + g(uz|w) - x(uw)
//   [uw kept, uv absent]       <=  x(uw) - g(vw|u)
//   [uw absent, uv absent]     <=  1 - x(uv) - g(uv|w),  or  1 - x(uw) - g(uw|v)
#include "lockstep/lp/triangle/spoke_cuts.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "lockstep/support/job_progress.hpp"

namespace lockstep::lp::detail {
namespace {

using Spoke = SpokeCuts::Spoke;
using Wedge = SpokeCuts::Wedge;

constexpr float least_flow = 1e-3F;
constexpr float least_excess = 1e-4F;
/// A cut's violation over its length.
constexpr float least_depth = 0.002F;
/// These keep the search and the cuts in proportion to the triangles.
constexpr std::size_t most_middles = 48;
constexpr std::size_t most_wedges_of_a_middle = 512;
constexpr std::size_t cuts_a_kind = 2;
constexpr std::size_t spokes_a_task = 4096;

/// A sum of up to three variables, and its value.
struct ShortSum {
  float value = 0;
  std::array<Term, 3> terms{};
};

struct DeepCut {
  float depth = 0;
  Inequality cut;
};

/// The search at one spoke uv after another.
class SpokeSearch {
 public:
  SpokeSearch(const Triangles& triangles, std::span<const std::size_t> first_wedge,
              std::span<const Wedge> wedges, std::span<const float> x, std::span<const float> flows)
      : triangles_(triangles),
        first_wedge_(first_wedge),
        wedges_(wedges),
        x_(x),
        flows_(flows),
        place_(first_wedge.size(), nowhere) {}

  void search(Spoke uv, std::vector<DeepCut>& found) {
    choose_middles(uv);
    if (middles_.empty()) return;
    tally(uv);
    for (const bool is_single : {false, true}) {
      // With one path needed, a single middle's cut is part of the whole one.
      if (is_single && triangles_.need[uv / 2] == 1) break;
      candidates_.clear();
      for (std::size_t place = 0; place < tallies_.size(); ++place) {
        for (const bool is_kept : {false, true}) consider(uv, place, is_kept, is_single);
      }
      const std::size_t count = std::min(cuts_a_kind, candidates_.size());
      std::partial_sort(candidates_.begin(),
                        candidates_.begin() + static_cast<std::ptrdiff_t>(count), candidates_.end(),
                        std::greater());
      for (const auto& [depth, place, is_kept] : std::span(candidates_).first(count)) {
        found.push_back({depth, cut_of(uv, tallies_[place], is_kept, is_single)});
      }
    }
    for (const Tally& tally : tallies_) place_[tally.uw] = nowhere;
  }

  std::uint64_t work() const { return work_; }

 private:
  static constexpr std::uint32_t nowhere = ~std::uint32_t{0};

  /// Over the middles z, for one state of uw.
  struct Excess {
    float sum = 0;
    float largest = 0;
    float count = 0;
  };
  struct Tally {
    Spoke uw = 0;
    /// The triangle of uv and uw, if they have one.
    const Wedge* shared = nullptr;
    /// Absent, and kept.
    std::array<Excess, 2> excess{};
  };

  std::span<const Wedge> wedges_of(Spoke spoke) const {
    return wedges_.subspan(first_wedge_[spoke], first_wedge_[spoke + 1] - first_wedge_[spoke]);
  }
  Term x_term(Spoke spoke, float coefficient) const {
    return {static_cast<std::uint32_t>(triangles_.corners() + spoke / 2), coefficient};
  }

  void choose_middles(Spoke uv) {
    middles_.clear();
    for (const Wedge& wedge : wedges_of(uv)) {
      if (flows_[wedge.own] > least_flow &&
          wedges_of(wedge.other_spoke).size() <= most_wedges_of_a_middle)
        middles_.push_back(wedge);
    }
    if (middles_.size() <= most_middles) return;
    std::ranges::sort(middles_, std::greater(),
                      [&](const Wedge& wedge) { return std::pair(flows_[wedge.own], wedge.own); });
    middles_.resize(most_middles);
  }

  /// From below: uv chooses the middle z, and uw is in the given state. `zw` is seen from uz.
  ShortSum chosen_with(const Wedge& middle, const Wedge& zw, bool is_kept) const {
    const auto with = [&](Corner flow, Spoke carrier) {
      return ShortSum{flows_[middle.own] + flows_[flow] - x_[carrier / 2],
                      {Term{middle.own, 1}, Term{flow, 1}, x_term(carrier, -1)}};
    };
    if (is_kept) return with(zw.rim, middle.other_spoke);
    const ShortSum through_z = with(zw.other, middle.other_spoke);
    const ShortSum through_w = with(zw.own, zw.other_spoke);
    return through_z.value >= through_w.value ? through_z : through_w;
  }

  /// From above: uv is absent, and uw is in the given state. The terms lack the 1 of an absent uw.
  ShortSum absent_with(Spoke uv, const Tally& tally, bool is_kept) const {
    const auto with = [&](Spoke spoke, float sign, Corner Wedge::*flow) {
      ShortSum bracket{(is_kept ? 0.0F : 1.0F) + sign * x_[spoke / 2], {x_term(spoke, sign)}};
      if (tally.shared == nullptr) return bracket;
      bracket.value -= flows_[tally.shared->*flow];
      bracket.terms[1] = {tally.shared->*flow, -1};
      return bracket;
    };
    if (is_kept) return with(tally.uw, 1, &Wedge::rim);
    const ShortSum by_uv = with(uv, -1, &Wedge::own);
    const ShortSum by_uw = with(tally.uw, -1, &Wedge::other);
    return by_uv.value <= by_uw.value ? by_uv : by_uw;
  }

  void tally(Spoke uv) {
    tallies_.clear();
    for (const Wedge& middle : middles_) {
      work_ += wedges_of(middle.other_spoke).size();
      for (const Wedge& zw : wedges_of(middle.other_spoke)) {
        if (zw.other_spoke == uv) continue;
        for (const bool is_kept : {false, true}) {
          const float value = chosen_with(middle, zw, is_kept).value;
          if (value <= least_excess) continue;
          std::uint32_t& place = place_[zw.other_spoke];
          if (place == nowhere) {
            place = static_cast<std::uint32_t>(tallies_.size());
            tallies_.push_back({zw.other_spoke});
          }
          Excess& excess = tallies_[place].excess[is_kept ? 1 : 0];
          excess = {excess.sum + value, std::max(excess.largest, value), excess.count + 1};
        }
      }
    }
    for (const Wedge& wedge : wedges_of(uv)) {
      if (place_[wedge.other_spoke] != nowhere) tallies_[place_[wedge.other_spoke]].shared = &wedge;
    }
  }

  /// Where uw is kept, w itself is one more middle.
  static bool counts_w(const Tally& tally, bool is_kept, bool is_single) {
    return is_kept && !is_single && tally.shared != nullptr;
  }
  float times(Spoke uv, bool is_single) const {
    return is_single ? 1 : static_cast<float>(triangles_.need[uv / 2]);
  }

  void consider(Spoke uv, std::size_t place, bool is_kept, bool is_single) {
    const Tally& tally = tallies_[place];
    const Excess& excess = tally.excess[is_kept ? 1 : 0];
    if (excess.count == 0) return;
    const float chosen =
        is_single
            ? excess.largest
            : excess.sum + (counts_w(tally, is_kept, is_single) ? flows_[tally.shared->own] : 0);
    const float factor = times(uv, is_single);
    const float depth = (chosen - factor * absent_with(uv, tally, is_kept).value) /
                        std::sqrt(3 * (is_single ? 1 : excess.count) + 2 * factor * factor);
    if (depth > least_depth) candidates_.emplace_back(depth, place, is_kept);
  }

  Inequality cut_of(Spoke uv, const Tally& tally, bool is_kept, bool is_single) const {
    const float factor = times(uv, is_single);
    Inequality cut{.terms = {}, .floor = is_kept ? 0 : -factor};
    const auto add = [&](const ShortSum& bracket, float multiple) {
      for (const auto [variable, coefficient] : bracket.terms) {
        if (coefficient != 0) cut.terms.push_back({variable, multiple * coefficient});
      }
    };
    add(absent_with(uv, tally, is_kept), factor);
    if (counts_w(tally, is_kept, is_single)) cut.terms.push_back({tally.shared->own, -1});
    for (const Wedge& middle : middles_) {
      const std::span<const Wedge> at_z = wedges_of(middle.other_spoke);
      const auto zw = std::ranges::lower_bound(at_z, tally.uw, {}, &Wedge::other_spoke);
      if (zw == at_z.end() || zw->other_spoke != tally.uw) continue;
      const ShortSum chosen = chosen_with(middle, *zw, is_kept);
      if (is_single ? chosen.value < tally.excess[is_kept ? 1 : 0].largest
                    : chosen.value <= least_excess)
        continue;
      add(chosen, -1);
      if (is_single) break;
    }
    cut.normalise();
    return cut;
  }

  const Triangles& triangles_;
  std::span<const std::size_t> first_wedge_;
  std::span<const Wedge> wedges_;
  std::span<const float> x_;
  std::span<const float> flows_;
  /// By spoke, its place among the tallies.
  std::vector<std::uint32_t> place_;
  std::vector<Wedge> middles_;
  std::vector<Tally> tallies_;
  std::vector<std::tuple<float, std::size_t, bool>> candidates_;
  std::uint64_t work_ = 0;
};

}  // namespace

SpokeCuts::SpokeCuts(const Triangles& triangles, std::span<const Edge> edges)
    : triangles_(triangles), first_wedge_(2 * edges.size() + 1) {
  const auto for_each_wedge = [&](auto visit) {
    const auto spoke_towards = [&](EdgeId edge, EdgeId partner) -> Spoke {
      const std::uint32_t end = edges[edge].target;
      return 2 * edge + (end == edges[partner].source || end == edges[partner].target ? 1 : 0);
    };
    triangles.for_each_corner([&](Corner rim, Corner one, Corner other) {
      const EdgeId a = triangles.edge_at[one];
      const EdgeId b = triangles.edge_at[other];
      if (a == triangles.stand_in || b == triangles.stand_in) return;
      visit(spoke_towards(a, b), Wedge{one, other, rim, spoke_towards(b, a)});
      visit(spoke_towards(b, a), Wedge{other, one, rim, spoke_towards(a, b)});
    });
  };
  for_each_wedge([&](Spoke spoke, const Wedge& /*wedge*/) { ++first_wedge_[spoke]; });
  std::partial_sum(first_wedge_.begin(), first_wedge_.end(), first_wedge_.begin());
  wedges_.resize(first_wedge_.back());
  for_each_wedge([&](Spoke spoke, const Wedge& wedge) { wedges_[--first_wedge_[spoke]] = wedge; });
  for (std::size_t spoke = 0; spoke + 1 < first_wedge_.size(); ++spoke) {
    std::ranges::sort(wedges_.data() + first_wedge_[spoke],
                      wedges_.data() + first_wedge_[spoke + 1], {}, &Wedge::other_spoke);
  }
}

SpokeCuts::Found SpokeCuts::separate(std::span<const float> x, std::span<const float> flows,
                                     Team& team) const {
  constexpr std::size_t most_tasks = 16;
  const std::size_t spokes = first_wedge_.size() - 1;
  const std::size_t tasks = std::min(most_tasks, spokes / spokes_a_task + 1);
  std::vector<std::vector<DeepCut>> by_task(tasks);
  std::vector<std::uint64_t> work(tasks);
  team.for_each(tasks, [&](std::size_t task) {
    SpokeSearch search(triangles_, first_wedge_, wedges_, x, flows);
    for (std::size_t spoke = spokes * task / tasks; spoke < spokes * (task + 1) / tasks; ++spoke) {
      if (spoke % 64 == 0 && lockstep::detail::ProgressSpan::must_end()) break;
      search.search(static_cast<Spoke>(spoke), by_task[task]);
    }
    work[task] = search.work();
  });
  std::vector<DeepCut> all;
  for (std::vector<DeepCut>& some : by_task) std::ranges::move(some, std::back_inserter(all));
  std::ranges::stable_sort(all, std::greater(), &DeepCut::depth);
  Found found{{}, std::accumulate(work.begin(), work.end(), std::uint64_t{wedges_.size()})};
  for (DeepCut& deep : all) found.cuts.push_back(std::move(deep.cut));
  return found;
}

}  // namespace lockstep::lp::detail
