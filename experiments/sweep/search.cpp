#include "lockstep/experiments/sweep/search.hpp"

#include <algorithm>
#include <set>

namespace lockstep::experiments::detail {
namespace {

std::vector<Searched> list_searches(const SweepPlan& plan, const SweepPlan::Search& search) {
  std::vector<Searched> searches;
  std::map<Values, std::size_t> places;
  for (const PlannedRun& run : plan.runs) {
    Values values = plan.without_seed(run.values);
    values[search.key].clear();
    const auto [place, is_new] = places.try_emplace(values, searches.size());
    if (is_new) searches.push_back({values, {search.candidates.size(), search.rate}});
    searches[place->second].planned.push_back(run.values);
  }
  return searches;
}

}  // namespace

Swept perform_sweep(const Context& context, const SweepPlan& plan, Dispatcher& dispatcher) {
  Swept swept;
  std::set<std::string> warnings;
  const auto perform = [&](const std::vector<PlannedRun>& batch) {
    const std::vector<Json> results = dispatcher.perform(batch);
    for (std::size_t run = 0; run < batch.size(); ++run) {
      swept.runs.push_back(swept_run(plan, context.registry, batch[run], results[run]));
      swept.runs.back().row["run"] = swept.runs.size();
      for (const std::string warning : results[run].value("warnings", Json::array())) {
        if (warnings.insert(warning).second) context.warn(warning);
      }
    }
    require_named_columns(plan, swept.runs);
  };
  if (!plan.search) {
    perform(plan.runs);
    return swept;
  }

  // All searches take each step together, so that a batch is large enough for many ranks.
  swept.searches = list_searches(plan, *plan.search);
  while (true) {
    std::vector<PlannedRun> batch;
    for (Searched& searched : swept.searches) {
      for (const std::size_t candidate : searched.search.wanted()) {
        for (Values values : searched.planned) {
          values[plan.search->key] = plan.search->candidates[candidate];
          searched.runs[candidate].push_back(swept.runs.size() + batch.size());
          batch.push_back(plan.run_with(std::move(values)));
        }
      }
    }
    if (batch.empty()) return swept;
    perform(batch);
    for (Searched& searched : swept.searches) {
      for (const auto& [candidate, runs] : searched.runs) {
        Tally tally{0, runs.size()};
        for (const std::size_t run : runs) tally.successes += swept.runs[run].success ? 1 : 0;
        searched.search.record(candidate, tally);
      }
    }
  }
}

}  // namespace lockstep::experiments::detail
