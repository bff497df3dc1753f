#include "lockstep/experiments/sweep/rates.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "lockstep/experiments/sweep/fit.hpp"

namespace lockstep::experiments::detail {
namespace {

using RunGroup = std::vector<std::size_t>;

/// Runs that differ in the seed alone, in order of first appearance.
std::vector<RunGroup> seed_groups(const SweepPlan& plan, const Swept& swept) {
  std::vector<RunGroup> groups;
  for (const Searched& searched : swept.searches) {
    for (const auto& [candidate, runs] : searched.runs) groups.push_back(runs);
  }
  if (plan.search) return groups;
  std::map<Values, std::size_t> places;
  for (std::size_t run = 0; run < swept.runs.size(); ++run) {
    const auto [place, is_new] =
        places.try_emplace(plan.without_seed(swept.runs[run].values), groups.size());
    if (is_new) groups.emplace_back();
    groups[place->second].push_back(run);
  }
  return groups;
}

/// Of each numeric column. Only counts take in runs that are not valid.
Json means_over(const Swept& swept, const RunGroup& group) {
  std::map<std::string, std::vector<double>> samples;
  Json means = Json::object();
  for (const std::size_t run : group) {
    for (const auto& item : swept.runs[run].measured.items()) {
      if (!item.value().is_number() || item.key() == "seconds") continue;
      if (swept.runs[run].status() != "ok" && !holds_for_invalid_runs(item.key())) continue;
      means[item.key()] = nullptr;
      samples[item.key()].push_back(item.value());
    }
  }
  for (const auto& [column, values] : samples) means[column] = figure(mean_of(values));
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

std::string label_of(const SweepPlan& plan, const Values& values) {
  std::vector<std::string> parts;
  for (std::size_t key = 0; key < values.size(); ++key) {
    const auto differs = [&](const PlannedRun& run) {
      return run.values[key] != plan.runs.front().values[key];
    };
    if (!values[key].empty() && std::ranges::any_of(plan.runs, differs)) {
      parts.push_back(value_label(plan.keys[key], values[key]));
    }
  }
  return fmt::format("{}", fmt::join(parts, ", "));
}

std::vector<Json> rate_rows(const SweepPlan& plan, const Swept& swept) {
  std::vector<Json> rows;
  for (const RunGroup& group : seed_groups(plan, swept)) {
    Tally tally{0, group.size()};
    for (const std::size_t run : group) tally.successes += swept.runs[run].success ? 1 : 0;
    const Json means = means_over(swept, group);
    rows.push_back(settings_row(plan, swept.runs[group.front()].values, means));
    add_rate(rows.back(), tally, means);
    rows.back().update(means);
  }
  return rows;
}

std::vector<Json> threshold_rows(const SweepPlan& plan, const Swept& swept) {
  std::vector<Json> rows;
  for (const Searched& searched : swept.searches) {
    const SweepPlan::Search& range = plan.search.value();
    const std::optional<std::size_t> least = searched.search.least();
    // Where there is no threshold, the rate shown is that of the last value.
    const std::size_t shown = least.value_or(range.candidates.size() - 1);
    const Json means = means_over(swept, searched.runs.at(shown));
    Values values = searched.values;
    if (least) values[range.key] = range.candidates[*least];
    Json& row = rows.emplace_back(settings_row(plan, values, means));
    add_rate(row, searched.search.tried().at(shown), least ? means : Json::object());
    const auto [low, high] = searched.search.interval();
    row["least_low"] = least ? range.candidates[low] : "";
    row["least_high"] = least && high ? range.candidates[*high] : "";
    row["remark"] = remark_on(range, searched.search);
    if (least) row.update(means);
  }
  return rows;
}

std::vector<Observation> threshold_observations(const SweepPlan& plan, const Swept& swept) {
  std::vector<Observation> observations;
  for (const Searched& searched : swept.searches) {
    const SweepPlan::Search& range = plan.search.value();
    const std::optional<std::size_t> least = searched.search.least();
    if (!least) continue;
    const std::string quantity = "least_" + plan.keys[range.key];
    const auto value_of = [&](std::size_t candidate) {
      return as_number(range.candidates[candidate]).value();
    };
    const auto means_at = [&](std::size_t candidate) {
      Json means = {{"rounds", nullptr}, {quantity, value_of(candidate)}};
      means.update(means_over(swept, searched.runs.at(candidate)));
      return means;
    };
    Observation observation{searched.values, means_at(*least)};
    // The bars reach out to the nearest candidates that were tried.
    const auto [low, high] = searched.search.interval();
    const std::size_t top = high.value_or(searched.runs.rbegin()->first);
    observation.bars[quantity] = {value_of(low), value_of(top)};
    const Json fewest = means_at(std::prev(searched.runs.upper_bound(low))->first)["rounds"];
    const Json most = means_at(top)["rounds"];
    if (fewest.is_number() && most.is_number()) observation.bars["rounds"] = {fewest, most};
    observations.push_back(std::move(observation));
  }
  return observations;
}

Json quality_against_rounds(const SweepPlan& plan, const Swept& swept) {
  Json by_label = Json::object();
  std::string name;
  bool has_curve = false;
  for (const RunGroup& group : seed_groups(plan, swept)) {
    std::vector<double> rounds;
    std::vector<double> qualities;
    std::size_t invalid = 0;
    for (const std::size_t index : group) {
      const SweptRun& run = swept.runs[index];
      if (!run.quality || !run.measured.value("rounds", Json()).is_number()) continue;
      if (name.empty()) name = run.quality_name;
      if (name != run.quality_name) continue;
      if (run.status() != "ok") {
        ++invalid;
        continue;
      }
      rounds.push_back(run.measured["rounds"]);
      qualities.push_back(*run.quality);
    }
    if (rounds.empty()) continue;
    Values series = plan.without_seed(swept.runs[group.front()].values);
    for (std::size_t key = 0; key < series.size(); ++key) {
      const bool moves_along =
          plan.search ? key == plan.search->key : as_number(series[key]) && plan.is_setting(key);
      if (moves_along || plan.keys[key] == criterion_key) series[key].clear();
    }
    Json& points = by_label[label_of(plan, series)];
    const Json point = {{"x", mean_of(rounds)},
                        {"mean", mean_of(qualities)},
                        {"least", std::ranges::min(qualities)},
                        {"most", std::ranges::max(qualities)},
                        {"invalid", invalid}};
    if (std::find(points.begin(), points.end(), point) == points.end()) points.push_back(point);
    has_curve |= points.size() > 1;
  }
  if (!has_curve) return nullptr;
  Json quality = {{"name", name}};
  for (const auto& item : by_label.items()) {
    std::vector<Json> points = item.value();
    std::ranges::stable_sort(points, {},
                             [](const Json& point) { return point["x"].get<double>(); });
    quality["series"].push_back(
        {{"series", item.key()}, {"points", points}, {"fits", Json::array()}});
  }
  return quality;
}

}  // namespace lockstep::experiments::detail
