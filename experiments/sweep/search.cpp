#include "lockstep/experiments/sweep/search.hpp"

namespace lockstep::experiments::detail {

Tally tally_of(const RunTable& table, std::size_t point) {
  Tally tally;
  for (const std::uint32_t run : table.points()[point].runs) {
    ++tally.runs;
    tally.successes += table.runs()[run].success ? 1 : 0;
  }
  return tally;
}

std::vector<Searched> perform_sweep(const SweepPlan& plan, RunTable& table,
                                    Dispatcher& dispatcher) {
  std::vector<Searched> searches;
  if (!plan.search) {
    for (const Values& point : plan.points) table.add_point(point);
    for (const PlannedRun run : plan.runs) table.add_run(run);
    dispatcher.perform_from(0);
    table.require_columns(plan.named_columns);
    return searches;
  }

  const auto& [key, candidates, rate] = *plan.search;
  for (const Values& point : plan.points) {
    searches.push_back({point, {candidates.size(), rate}});
    searches.back().values[key].clear();
  }
  // All searches take each step together, so that a batch is large enough for many ranks.
  while (true) {
    const std::size_t first = table.runs().size();
    for (Searched& searched : searches) {
      for (const std::size_t candidate : searched.search.wanted()) {
        Values values = searched.values;
        values[key] = candidates[candidate];
        const std::uint32_t point = searched.points[candidate] = table.add_point(std::move(values));
        for (std::uint32_t seed = 0; seed < plan.seeds.size(); ++seed) table.add_run({point, seed});
      }
    }
    if (table.runs().size() == first) break;
    dispatcher.perform_from(first);
    table.require_columns(plan.columns_of_success);
    for (Searched& searched : searches) {
      for (const auto& [candidate, point] : searched.points)
        searched.search.record(candidate, tally_of(table, point));
    }
  }
  // The first values that are tried may be too small for a run to have a figure.
  table.require_columns(plan.named_columns);
  return searches;
}

}  // namespace lockstep::experiments::detail
