// It designs for a ladder of stretches, which gives the curve, and halves the gap between the
// last stretch that was too dear and the best that was not. A design often keeps to less than it
// was made for, so each is measured.
#include "lockstep/algorithms/sequential/plan/least_stretch.hpp"

#include "lockstep/algorithms/sequential/plan/planner.hpp"
#include "lockstep/algorithms/sequential/plan/risk_finder.hpp"
#include "lockstep/support/job_progress.hpp"

namespace lockstep::detail {
namespace {

constexpr double stretch_steps_a_unit = 1e4;
/// Shares of the effort, for a rung of the ladder and for a try after it.
constexpr double rung_share = 0.04;
constexpr double try_share = 0.15;
constexpr int most_tries = 24;
/// The curve reaches from the budget over this to the budget times this.
constexpr double budget_range = 2;
/// Loose designs have long paths, which are slow to certify, so they are made only where needed.
constexpr double first_rung = 2;
constexpr double loosest_rung_of_curve = 6;
constexpr std::array rungs{1.0, 1.02, 1.05, 1.1, 1.2, 1.3,  1.5,  1.75,
                           2.0, 2.5,  3.0,  4.0, 6.0, 10.0, 30.0, Brief::loosest_stretch};

double rounded_up(double stretch) {
  return std::ceil(stretch * (1 - length_tolerance / 10) * stretch_steps_a_unit) /
         stretch_steps_a_unit;
}

class BudgetSearch {
 public:
  BudgetSearch(const Brief& brief, double effort, std::uint64_t seed)
      : brief_(brief), survey_(brief), effort_(effort), seed_(seed) {}

  Plan run() {
    const double budget = brief_.terms.budget.value();
    // The answer comes first, and then the rest of the curve.
    const auto tighten_while = [&](auto goes_on) {
      for (auto rung = rungs.rbegin(); rung != rungs.rend() && !ProgressSpan::must_end(); ++rung) {
        const Found& tightest = *std::ranges::min_element(found_, {}, &Found::stretch);
        if (*rung < tightest.stretch && goes_on(tightest))
          design(*rung, tightest.links, rung_share);
      }
    };
    const auto loosen_while = [&](auto goes_on) {
      for (const double rung : rungs) {
        const Found& cheapest = *std::ranges::min_element(found_, {}, &Found::objective);
        if (rung > loosest_tried_ && goes_on(rung, cheapest))
          design(rung, cheapest.links, rung_share);
      }
    };
    design(first_rung, std::nullopt, rung_share);
    loosen_while([&](double /*rung*/, const Found& /*cheapest*/) { return !fits(best()); });
    if (!fits(best())) design(Brief::loosest_stretch, best().links, 1 - done_);
    tighten_while([&](const Found& tightest) { return fits(tightest); });
    if (fits(best())) close_gap();
    tighten_while(
        [&](const Found& tightest) { return tightest.objective <= budget_range * budget; });
    loosen_while([&](double rung, const Found& cheapest) {
      return rung <= loosest_rung_of_curve && cheapest.objective > budget / budget_range &&
             !ProgressSpan::must_end();
    });
    Plan plan{best().links, best().stretch};
    std::ranges::sort(found_, {},
                      [](const Found& one) { return std::pair(one.stretch, one.objective); });
    for (const Found& one : found_) {
      if (one.excess == 0 && (plan.curve.empty() || one.objective < plan.curve.back().second))
        plan.curve.emplace_back(one.stretch, one.objective);
    }
    return plan;
  }

 private:
  struct Found {
    EdgeSet links;
    double stretch = 0;
    double objective = 0;
    std::uint32_t excess = 0;
  };

  bool fits(const Found& one) const {
    return one.excess == 0 && brief_.is_affordable(one.objective);
  }

  const Found& best() const {
    return *std::ranges::min_element(found_, {}, [&](const Found& one) {
      return std::tuple(!fits(one), one.excess, fits(one) ? one.stretch : 0, one.objective);
    });
  }

  // The last try is just below the best, since a search may have missed a design further down.
  void close_gap() {
    const auto just_below = [&] { return rounded_up(best().stretch - 1 / stretch_steps_a_unit); };
    double too_dear = 1;
    for (const Found& one : found_) {
      if (one.stretch < best().stretch) too_dear = std::max(too_dear, one.stretch);
    }
    for (int tries = 0; tries < most_tries && best().stretch > 1 && !ProgressSpan::must_end();
         ++tries) {
      const double middle = rounded_up(std::sqrt(too_dear * best().stretch));
      const bool is_close = middle - 1 >= 0.98 * (best().stretch - 1);
      const double aim = is_close ? just_below() : std::min(middle, just_below());
      if (fits(design(aim, best().links, try_share))) continue;
      if (aim == just_below()) return;
      too_dear = aim;
    }
  }

  const Found& design(double stretch, const std::optional<EdgeSet>& start, double share) {
    // Their number is not known, so each takes a part of the time that is left.
    const double from = std::exchange(done_, done_ + (1 - done_) * share);
    const ProgressSpan span(from, done_);
    survey_.stretch = stretch;
    loosest_tried_ = std::max(loosest_tried_, stretch);
    EdgeSet links = plan_links(survey_, start, share * effort_, seed_ + found_.size());
    const double reached = std::min(stretch, rounded_up(stretch_of(links)));
    const double objective = brief_.network.objective(links);
    const std::uint32_t excess = brief_.excess(links);
    return found_.emplace_back(Found{std::move(links), reached, objective, excess});
  }

  /// Raises the stretch to that of each witness, until there is none.
  double stretch_of(const EdgeSet& links) {
    const Subgraph design(brief_.graph(), links);
    PlanCertifier certifier(survey_, design);
    survey_.stretch = 1;
    for (const DemandIndex demand : survey_.order()) {
      const Demand& asked = brief_.demands[demand];
      while (asked.stretch == Demand::as_requested &&
             !certifier.certify(demand, PlanCertifier::exhaustive)) {
        const double needed = survey_.shortest(asked.ends, design, certifier.witness()) /
                              survey_.distance(demand, certifier.witness());
        if (!(needed > survey_.stretch)) return Brief::loosest_stretch;
        survey_.stretch = needed;
      }
    }
    return survey_.stretch;
  }

  const Brief& brief_;
  Survey survey_;
  double effort_;
  std::uint64_t seed_;
  double done_ = 0;
  double loosest_tried_ = 0;
  std::vector<Found> found_;
};

}  // namespace

Plan plan_within_budget(const Brief& brief, double effort, std::uint64_t seed) {
  return BudgetSearch(brief, effort, seed).run();
}

}  // namespace lockstep::detail
