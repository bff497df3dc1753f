#include "lockstep/algorithms/spanners/refine/tile_plan.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "lockstep/algorithms/spanners/problem/request_in_clusters.hpp"
#include "lockstep/algorithms/spanners/refine/repair.hpp"
#include "lockstep/support/error.hpp"

namespace lockstep::detail {
namespace {

/// A pass misses the edges near the tiles' borders, so a few small passes beat one large one.
constexpr std::uint32_t few_passes = 3;
/// Where detours have few hops, a pass can also improve on the earlier ones, and more pay.
constexpr std::uint32_t ample_passes = 6;
constexpr Round rounds_for_another_pass = 50;
/// Rounds that a whole radius leaves over go to further passes, up to this many.
constexpr std::uint32_t most_passes = 8;
/// One pass leaves more edges between its tiles than a repair of small stars buys.
constexpr std::uint32_t least_passes_from_nothing = 2;

/// The plan that does most within `rounds`, or else the shortest that the settings allow.
TilePlan plan_within(const Experiment& experiment, bool has_start, Round rounds) {
  const Settings& settings = experiment.settings();
  const SpannerRequest request = request_of(experiment);
  const bool can_repair = !request.has_lengths(experiment.shape()) &&
                          hop_limit(experiment.shape(), request) <= most_hops_seen;
  const bool has_passes = settings.has("passes");
  const bool has_radius = settings.has("refine_radius");
  TilePlan plan{has_start && can_repair, {.seed = experiment.seed()}};
  Tilings& tilings = plan.tilings;

  tilings.count = has_passes ? settings.count("passes") : few_passes;
  if (tilings.count == 0) {
    if (can_repair) return {true, tilings};
    throw InputError(
        "passes = 0 leaves only the neighbours' repair, which counts hops and needs a stretch "
        "below 4; use --set passes=1 or more");
  }
  if (!has_passes && can_repair) {
    tilings.count = static_cast<std::uint32_t>(
        std::min<Round>(few_passes + 1 + rounds / rounds_for_another_pass, ample_passes));
  }
  // No path is longer than n - 1, so no radius need be.
  tilings.radius =
      has_radius
          ? settings.count("refine_radius")
          : static_cast<std::uint32_t>(std::clamp<Round>(
                rounds / (2 * tilings.count + 1), 1, std::max(experiment.shape().vertices, 1U)));
  while (!has_radius && tilings.radius > 1 && plan.rounds() > rounds) --tilings.radius;
  if (has_passes) return plan;

  tilings.count = most_passes;
  while (tilings.count > 1 && plan.rounds() > rounds) --tilings.count;
  const bool passes_pay =
      plan.rounds() <= rounds && (has_start || tilings.count >= least_passes_from_nothing);
  return passes_pay || has_radius || !can_repair ? plan : TilePlan{true, {0, 1, tilings.seed}};
}

void require_budget(const Settings& settings, Round spent, Round more) {
  const auto budget = static_cast<Round>(settings.whole("round_budget"));
  if (spent <= budget && more <= budget - spent) return;
  throw InputError(fmt::format(
      "round_budget is {}, but {}refinement needs {} rounds; use --set round_budget={} or more",
      budget, spent == 0 ? "" : fmt::format("{} takes {} and ", settings.text("algorithm"), spent),
      more, spent + more));
}

}  // namespace

void reserve_rounds_for_tiles(Experiment& experiment) {
  if (!experiment.settings().has("round_budget")) return;
  experiment.check_plans_by([&settings = experiment.settings(),
                             least = plan_within(experiment, true, 0).rounds()](Round planned) {
    require_budget(settings, planned, least);
  });
}

TilePlan derive_tile_plan(Experiment& experiment, bool has_start) {
  Settings& settings = experiment.settings();
  experiment.check_plans_by(nullptr);
  const bool has_budget = settings.has("round_budget");
  if (!has_budget) settings.derive("passes", std::int64_t{few_passes});
  const Round spent = experiment.started() ? experiment.rounds_so_far() : 0;
  const Round budget = has_budget ? settings.whole("round_budget") : 0;
  const TilePlan plan = plan_within(experiment, has_start, budget - std::min(budget, spent));
  if (has_budget) require_budget(settings, spent, plan.rounds());
  if (plan.tilings.count > 0) {
    settings.derive("passes", std::int64_t{plan.tilings.count});
    settings.derive("refine_radius", std::int64_t{plan.tilings.radius});
  }
  experiment.plan_rounds(plan.rounds());
  return plan;
}

}  // namespace lockstep::detail
