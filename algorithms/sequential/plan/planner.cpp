#include "lockstep/algorithms/sequential/plan/planner.hpp"

#include "lockstep/algorithms/sequential/bound/structure.hpp"
#include "lockstep/algorithms/sequential/certify/scope.hpp"
#include "lockstep/algorithms/sequential/order/annealing.hpp"
#include "lockstep/algorithms/sequential/plan/degree_search.hpp"
#include "lockstep/algorithms/sequential/plan/plan_bound.hpp"
#include "lockstep/algorithms/sequential/plan/trader.hpp"
#include "lockstep/support/job_progress.hpp"

namespace lockstep::detail {
namespace {

/// At effort 1, for each link of the start that may go. A plan is mostly small and is built for
/// real, so it gets more, up to a limit. A spanner's time must stay in proportion to its size.
constexpr double steps_a_spanner_edge = 7e4;
constexpr double steps_a_planned_link = 6e6;
constexpr double most_planning_steps = 5e9;
/// Forced links need no search, but lengthen the paths of the others, so some count as well.
constexpr double most_links_an_open_one = 4;
/// A tiny network has few designs, and needs no more sweeps than this for each of its links.
constexpr double sweeps_a_candidate = 40;
/// The design is mended after each stage, so there are fewer where that takes long.
constexpr double most_stages = 8;
constexpr double fewest_stages = 3;
constexpr double search_steps_a_mending_step = 4;
/// Pruning may break what is not watched. It is repeated only while mending takes fewer steps.
constexpr double most_steps_of_quick_mending = 1e8;
/// Where degrees are limited, even a greedy design needs some trades.
constexpr double least_effort_for_degrees = 0.05;
/// Of the effort, for each try at a raised limit.
constexpr double share_with_slack = 0.25;

Thermostat thermostat_for(const SpannerRequest& request) {
  return request.minimises_cost() ? Thermostat(0.2, 0.02) : Thermostat(0.25, 0.08);
}

class Planner {
 public:
  Planner(Survey& survey, const EdgeSet& valid, std::uint64_t seed)
      : survey_(survey),
        brief_(survey.brief()),
        random_(RandomStream(seed, "plan")),
        trader_(survey, valid, random_),
        best_(valid) {}

  const EdgeSet& best() const { return best_; }

  /// Mends and prunes `links`, and keeps them if they are the best.
  void consider(const EdgeSet& links) {
    if (const std::optional<EdgeSet> valid = kept_if_best(trader_.mend(links))) tidy(*valid);
  }

  /// Anneals, with so many links beyond each limit allowed.
  void search(double steps_a_link, double most_steps, double effort, std::uint32_t slack = 0) {
    const Thermostat whole = thermostat_for(brief_.network.request);
    const auto open = static_cast<double>(trader_.settle_forced(best_));
    if (open == 0) return;
    const double links =
        std::min(static_cast<double>(edge_count(best_)), most_links_an_open_one * open);
    const double steps = effort * std::min(steps_a_link * links, most_steps);
    const double sweeps = effort * sweeps_a_candidate * static_cast<double>(best_.size());
    const int stages = stages_for(steps);
    trader_.tariff().reset(slack);
    trader_.resume(best_);
    for (int stage = 0; stage < stages && !ProgressSpan::must_end(); ++stage) {
      const double from = 1.0 * stage / stages;
      const double to = (stage + 1.0) / stages;
      const ProgressSpan span(from, to);
      take(anneal(
          {whole.temperature_at(from), whole.temperature_at(to), steps / stages, sweeps / stages}));
    }
    if (!ProgressSpan::must_end()) tidy(best_);
  }

  void plan(double effort) {
    const bool has_limits = !brief_.terms.degree_limits.empty();
    const bool is_small = best_.size() <= most_branched_edges;
    if (brief_.excess(best_) > 0) effort = std::max(effort, least_effort_for_degrees);
    if (effort == 0) return;
    const double searched_at = is_small ? 0.5 : has_limits ? 0.8 : 1;
    {
      const ProgressSpan span(0, searched_at);
      search_plan(0, effort);
    }
    const ProgressSpan span(searched_at, 1);
    if (brief_.excess(best_) > 0) {
      if (const auto within = search_within_degrees(survey_, 1, effort).design) consider(*within);
      lower_excess(share_with_slack * effort);
    }
    if (is_small) consider(bound_plan(survey_, prices_of(brief_), best_, effort).proposal);
  }

 private:
  std::pair<std::uint32_t, double> standing(const EdgeSet& design) const {
    return {brief_.excess(design), brief_.network.objective(design)};
  }

  std::optional<EdgeSet> kept_if_best(std::optional<EdgeSet> valid) {
    if (valid && standing(*valid) <= standing(best_)) best_ = *valid;
    return valid;
  }

  /// For links that serve all that the trader watches.
  std::optional<EdgeSet> take(const EdgeSet& links) {
    return kept_if_best(trader_.watches_all() ? links : trader_.mend(links));
  }

  /// Each mending watches more demands, so pruning soon breaks none.
  void tidy(EdgeSet valid) {
    const int most_turns = trader_.mending_steps() < most_steps_of_quick_mending ? 6 : 1;
    trader_.resume(valid);
    for (int turn = 0; turn < most_turns; ++turn) {
      const EdgeSet pruned = trader_.prune();
      const std::optional<EdgeSet> mended = pruned == valid ? std::nullopt : take(pruned);
      if (!mended || *mended == pruned || ProgressSpan::must_end()) return;
      valid = *mended;
    }
  }

  /// Under a time limit, at most half of the time goes on mending.
  int stages_for(double steps) const {
    if (trader_.watches_all()) return 1;
    const double by_steps =
        std::clamp(steps / (search_steps_a_mending_step * trader_.mending_steps() + 1),
                   fewest_stages, most_stages);
    const double by_time =
        ProgressSpan::deadlines().of_span.seconds_left() / (2 * trader_.mending_seconds() + 1e-9);
    return static_cast<int>(std::clamp(by_time, 1.0, by_steps));
  }

  /// It leaves the time for mending what it breaks.
  EdgeSet anneal(const Cooling& cooling) {
    constexpr double margin = 1.5;
    const double seconds = ProgressSpan::deadlines().of_span.seconds_left();
    const double for_mending = trader_.watches_all() ? 0 : margin * trader_.mending_seconds();
    const ProgressSpan span(0, seconds > for_mending ? 1 - for_mending / seconds : 0);
    return trader_.anneal(cooling);
  }

  void search_plan(std::uint32_t slack, double effort) {
    search(steps_a_planned_link, most_planning_steps, effort, slack);
  }

  /// The limits could not be met, so it aims at what can be, one link less at a time.
  void lower_excess(double effort) {
    std::uint32_t aim = brief_.excess(best_);
    while (aim > 1 && brief_.excess(best_) <= aim) {
      const ProgressSpan span(0, 0.5);
      search_plan(aim = std::max(brief_.excess(best_), 2U) - 1, effort);
    }
    search_plan(brief_.excess(best_), effort);
  }

  Survey& survey_;
  const Brief& brief_;
  FastRandom random_;
  Trader trader_;
  EdgeSet best_;
};

}  // namespace

EdgeSet plan_links(Survey& survey, const std::optional<EdgeSet>& start, double effort,
                   std::uint64_t seed) {
  const EdgeSet& existing = survey.brief().network.existing;
  Planner planner(survey, complete_directly(survey, existing), seed);
  planner.consider(planner.best());
  if (!ProgressSpan::must_end()) planner.consider(start.value_or(existing));
  planner.plan(effort);
  return planner.best();
}

Searched improve_spanner(const Brief& brief, const EdgeSet& valid, double effort,
                         std::uint64_t seed) {
  const Network& network = brief.network;
  Survey survey(brief);
  Planner planner(survey, valid, seed);
  planner.consider(valid);
  const EdgeSet pruned = planner.best();
  if (effort > 0 && !ProgressSpan::must_end() &&
      network.objective(pruned) > quick_bound(network, settled_edges(network, pruned)))
    planner.search(steps_a_spanner_edge, HUGE_VAL, effort);
  return {pruned, planner.best()};
}

}  // namespace lockstep::detail
