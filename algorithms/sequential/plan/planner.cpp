#include "lockstep/algorithms/sequential/plan/planner.hpp"

#include "lockstep/algorithms/sequential/certify/scope.hpp"
#include "lockstep/algorithms/sequential/plan/degree_search.hpp"
#include "lockstep/algorithms/sequential/plan/plan_bound.hpp"
#include "lockstep/algorithms/sequential/plan/trader.hpp"
#include "lockstep/support/job_progress.hpp"

namespace lockstep::detail {
namespace {

/// At effort 1, for each new link of the start, and at most in all.
constexpr double steps_a_new_link = 6e6;
constexpr double most_planning_steps = 5e9;
/// A tiny network has few designs, and needs no more sweeps than this for each of its links.
constexpr double sweeps_a_candidate = 40;
/// The design is mended after each, which looks at all demands, so a small effort has fewer.
constexpr double most_planning_stages = 8;
/// Where degrees are limited, even a greedy design needs some trades.
constexpr double least_effort_for_degrees = 0.05;
/// Of the effort, for each try at a raised limit.
constexpr double share_with_slack = 0.25;

class Planner {
 public:
  Planner(Survey& survey, const EdgeSet& direct, std::uint64_t seed)
      : survey_(survey),
        brief_(survey.brief()),
        random_(RandomStream(seed, "plan")),
        trader_(survey, direct, random_),
        best_(direct) {}

  EdgeSet run(const EdgeSet& start, double effort) {
    tidy(best_);
    if (!ProgressSpan::must_end()) tidy(start);
    const bool has_limits = !brief_.terms.degree_limits.empty();
    const bool is_small = best_.size() <= most_branched_edges;
    if (brief_.excess(best_) > 0) effort = std::max(effort, least_effort_for_degrees);
    if (effort == 0) return best_;
    const double searched_at = is_small ? 0.5 : has_limits ? 0.8 : 1;
    {
      const ProgressSpan span(0, searched_at);
      search(0, effort);
    }
    const ProgressSpan span(searched_at, 1);
    if (brief_.excess(best_) > 0) {
      if (const auto within = search_within_degrees(survey_, 1, effort).design) tidy(*within);
      lower_excess(share_with_slack * effort);
    }
    if (is_small) tidy(bound_plan(survey_, prices_of(brief_), best_, effort).proposal);
    return best_;
  }

 private:
  std::pair<std::uint32_t, double> standing(const EdgeSet& design) const {
    return {brief_.excess(design), brief_.network.objective(design)};
  }

  EdgeSet mend(const EdgeSet& links) {
    EdgeSet valid = trader_.mend(links);
    if (standing(valid) <= standing(best_)) best_ = valid;
    return valid;
  }

  /// Each mending watches more demands, so pruning soon breaks none.
  void tidy(const EdgeSet& links) {
    constexpr int most_turns = 6;
    EdgeSet valid = mend(EdgeSet(links));
    for (int turn = 0; turn < most_turns; ++turn) {
      const EdgeSet pruned = trader_.prune();
      if (pruned == valid) return;
      valid = mend(pruned);
      if (valid == pruned || ProgressSpan::must_end()) return;
    }
  }

  void search(std::uint32_t slack, double effort) {
    const Network& network = brief_.network;
    const Temperatures& temperatures = network.request.minimises_cost() ? for_cost : for_edges;
    const auto added = static_cast<double>(edge_count(best_) - edge_count(network.existing));
    const double steps = effort * std::min(steps_a_new_link * added, most_planning_steps);
    const double sweeps = effort * sweeps_a_candidate * static_cast<double>(best_.size());
    const auto stages =
        static_cast<int>(std::ceil(most_planning_stages * std::sqrt(std::min(effort, 1.0))));
    trader_.tariff().reset(slack);
    trader_.mend(best_);
    for (int stage = 0; stage < stages && added > 0 && !ProgressSpan::must_end(); ++stage) {
      const double from = 1.0 * stage / stages;
      const double to = (stage + 1.0) / stages;
      const ProgressSpan span(from, to);
      mend(trader_.anneal({temperatures.at(from), temperatures.at(to), steps / stages},
                          sweeps / stages));
    }
    tidy(best_);
  }

  /// The limits could not be met, so it aims at what can be, one link less at a time.
  void lower_excess(double effort) {
    std::uint32_t aim = brief_.excess(best_);
    while (aim > 1 && brief_.excess(best_) <= aim) {
      const ProgressSpan span(0, 0.5);
      search(aim = std::max(brief_.excess(best_), 2U) - 1, effort);
    }
    search(brief_.excess(best_), effort);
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
  return Planner(survey, complete_directly(survey, existing), seed)
      .run(start.value_or(existing), effort);
}

}  // namespace lockstep::detail
