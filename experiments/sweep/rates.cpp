#include "lockstep/experiments/sweep/rates.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace lockstep::experiments::detail {
namespace {

/// Of the columns of results.csv.
Json means_at(const Swept& swept, std::size_t point) {
  Json means = Json::object();
  for (const Figure& seen : swept.observations[point].figures) {
    const auto is_measured = [&](std::uint32_t run) {
      return std::ranges::count(swept.table.runs()[run].layout->figures, seen.name) != 0;
    };
    if (std::ranges::any_of(swept.table.points()[point].runs, is_measured))
      means[seen.name] = figure(seen.mean());
  }
  return means;
}

Json settings_row(const SweepPlan& plan, const Values& values, const Json& measured) {
  Json row = Json::object();
  for (std::size_t key = 0; key < plan.keys.size(); ++key) {
    const std::string& name = plan.keys[key];
    if (name != "seed") row[measured.contains(name) ? "set_" + name : name] = values[key];
  }
  return row;
}

void add_rate(Json& row, const Tally& tally, const Json& means) {
  const auto [low, high] = tally.interval();
  row.update({{"rounds", means.value("rounds", Json())},
              {"successes", tally.successes},
              {"runs", tally.runs},
              {"rate_low", low},
              {"rate_high", high},
              {"rate", tally.rate()}});
}

std::string remark_on(const SweepPlan::Search& plan, const ThresholdSearch& search) {
  if (!search.least()) {
    return fmt::format("never reached: none of the {} values tried, up to {}, has the rate",
                       search.tried().size(), plan.candidates.back());
  }
  if (const auto relapse = search.relapse()) {
    return fmt::format(
        "not monotone: {} falls below the rate again, so a lower value that was "
        "not tried may reach it too",
        plan.candidates[*relapse]);
  }
  return search.least() == 0 ? "this is the start of the range" : "";
}

}  // namespace

std::vector<Json> rate_rows(const Swept& swept) {
  std::vector<Json> rows;
  const auto add = [&](std::size_t point) {
    const Json means = means_at(swept, point);
    rows.push_back(settings_row(swept.plan, swept.table.points()[point].values, means));
    add_rate(rows.back(), tally_of(swept.table, point), means);
    rows.back().update(means);
  };
  for (const Searched& searched : swept.searches) {
    for (const auto& [candidate, point] : searched.points) add(point);
  }
  for (std::size_t point = 0; !swept.plan.search && point < swept.observations.size(); ++point)
    add(point);
  return rows;
}

std::vector<Json> threshold_rows(const Swept& swept) {
  std::vector<Json> rows;
  for (const Searched& searched : swept.searches) {
    const SweepPlan::Search& range = swept.plan.search.value();
    const std::optional<std::size_t> least = searched.search.least();
    // Where there is no threshold, the rate shown is that of the last value.
    const std::size_t shown = least.value_or(range.candidates.size() - 1);
    const Json means = means_at(swept, searched.points.at(shown));
    Values values = searched.values;
    if (least) values[range.key] = range.candidates[*least];
    Json& row = rows.emplace_back(settings_row(swept.plan, values, means));
    add_rate(row, searched.search.tried().at(shown), least ? means : Json::object());
    const auto [low, high] = searched.search.interval();
    row["least_low"] = least ? range.candidates[low] : "";
    row["least_high"] = least && high ? range.candidates[*high] : "";
    const bool has_failures = std::ranges::any_of(searched.points, [&](const auto& tried) {
      return swept.observations[tried.second].has_failures;
    });
    std::string remark = remark_on(range, searched.search);
    if (has_failures)
      remark +=
          fmt::format("{}some runs failed, and count as no success", remark.empty() ? "" : "; ");
    row["remark"] = remark;
    if (least) row.update(means);
  }
  return rows;
}

std::vector<Observation> threshold_observations(const Swept& swept) {
  std::vector<Observation> observations;
  for (const Searched& searched : swept.searches) {
    Observation& threshold = observations.emplace_back(Observation{searched.values});
    const SweepPlan::Search& range = swept.plan.search.value();
    const std::optional<std::size_t> least = searched.search.least();
    if (!least) continue;
    const auto value_of = [&](std::size_t candidate) {
      return as_number(range.candidates[candidate]).value();
    };
    const auto seen_at = [&](std::size_t candidate) -> const Observation& {
      return swept.observations[searched.points.at(candidate)];
    };
    // The bars reach out to the nearest candidates that were tried.
    const auto [low, high] = searched.search.interval();
    const std::size_t top = high.value_or(searched.points.rbegin()->first);
    const auto fewest = seen_at(std::prev(searched.points.upper_bound(low))->first).mean("rounds");
    const auto most = seen_at(top).mean("rounds");
    threshold.figures.push_back({"least_" + swept.plan.keys[range.key],
                                 {value_of(*least)},
                                 std::pair(value_of(low), value_of(top))});
    for (const Figure& seen : seen_at(*least).figures) {
      threshold.figures.push_back({seen.name, {seen.mean()}});
      if (seen.name == "rounds" && fewest && most) threshold.figures.back().bar = {*fewest, *most};
    }
  }
  return observations;
}

}  // namespace lockstep::experiments::detail
