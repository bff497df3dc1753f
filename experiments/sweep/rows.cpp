#include "lockstep/experiments/sweep/rows.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "lockstep/support/error.hpp"
#include "lockstep/support/suggest.hpp"

namespace lockstep::experiments::detail {
namespace {

std::string_view status_of(const Json& result) {
  if (result.contains("error")) return "failed";
  if (has_stalled(result)) return "stalled";
  const Validity validity = validity_of(result).value_or(Validity::valid);
  if (validity == Validity::valid) return "ok";
  return validity == Validity::invalid ? "invalid" : "unchecked";
}

/// Whether any run of the sweep may have crashes or loss.
bool sweeps_faults(const SweepPlan& plan, const Settings& settings) {
  return std::ranges::any_of(settings.entries(), [&](const Settings::Entry& entry) {
    const std::string& name = entry.spec.name;
    return (name == "crashes" || name == "crash_vertices" || name == "loss") && plan.position(name);
  });
}

Json measurements_of(const Json& result, const Problem* problem, bool with_faults) {
  Json measured = Json::object();
  if (result.contains("error")) return measured;
  for (const char* size : {"vertices", "edges"}) measured[size] = result.at("graph").at(size);
  for (const char* count : {"rounds", "active_rounds", "messages", "bytes", "max_message_bytes"}) {
    measured[count] = result.at(count);
  }
  if (problem != nullptr) {
    if (!has_stalled(result)) problem->add_columns(result, measured);
    measured["valid"] = result.at("valid");
  }
  if (with_faults) {
    const Json failures = result.value("failures", Json::object());
    for (const char* count : {"crashed", "lost_messages", "messages_to_crashed"})
      measured[count] = failures.value(count, Json(0));
    measured["stalled"] = has_stalled(result) ? 1 : 0;
  }
  if (const Json& lp = result.at("lp"); !lp.is_null()) {
    measured.update({{"lp_value", lp.at("value")}, {"lp_lower_bound", lp.at("lower_bound")}});
  }
  measured.update(result.at("metrics"));
  measured.update(
      {{"digest", result.at("digest")}, {"seconds", result.at("timing").at("simulate_s")}});
  for (const std::string group : {"decided", "clusters"}) {
    const Json figures = result.value(group, Json::object());
    for (const auto& item : figures.items()) measured[group + '_' + item.key()] = item.value();
  }
  measured.update(result.value("references", Json::object()));
  return measured;
}

/// The config's; or the ratio of the two columns that the criterion compares; or the problem's.
std::string quality_of(const SweepPlan& plan, const std::optional<Expression>& criterion,
                       const Problem* problem) {
  if (plan.quality) return plan.quality->text();
  if (criterion && criterion->columns().size() == 2 &&
      criterion->text().find(" and ") == std::string::npos) {
    return criterion->columns()[0] + " / " + criterion->columns()[1];
  }
  return problem != nullptr ? problem->quality() : "";
}

}  // namespace

SweptRun swept_run(const SweepPlan& plan, const Registry& registry, const PlannedRun& run,
                   const Json& result) {
  const Settings& settings = run.settings;
  const Problem* problem = registry.problem_of(settings.text("algorithm"));
  SweptRun swept{run.values, measurements_of(result, problem, sweeps_faults(plan, settings)),
                 Json::object()};
  Json& row = swept.row;
  row = {{"run", 0},
         {"status", status_of(result)},
         {"graph", settings.text("graph")},
         {"algorithm", settings.text("algorithm")}};
  for (const SettingSpec& headline : registry.headline_settings()) {
    const std::string& name = headline.name;
    row[name] = "";
    for (const auto& [spec, value] : settings.entries()) {
      if (spec.name != name || !value) continue;
      row[name] = spec.type == SettingSpec::Type::whole ? Json(settings.whole(name))
                                                        : Json(to_text(*value));
    }
  }
  row["seed"] = settings.whole("seed");
  for (std::size_t key = 0; key < plan.keys.size(); ++key) {
    // A setting may share its name with a measurement, as exchange's `rounds` does.
    const std::string& name = plan.keys[key];
    if (!row.contains(name))
      row[swept.measured.contains(name) ? "set_" + name : name] = run.values[key];
  }
  row.update(swept.measured);

  const std::optional<Expression> criterion = plan.criterion_of(run.values);
  if (plan.judges()) {
    swept.success = swept.status() == "ok" && (!criterion || criterion->holds(row));
    row["success"] = swept.success;
  }
  swept.quality_name = quality_of(plan, criterion, problem);
  if (!swept.quality_name.empty()) swept.quality = Expression(swept.quality_name).value(row);
  if (swept.quality && !std::isfinite(*swept.quality)) swept.quality.reset();
  if (result.contains("failures")) {
    swept.outcomes = {"crashed", "lost_messages", "messages_to_crashed", "stalled"};
    for (const auto& metric : result.at("metrics").items()) swept.outcomes.insert(metric.key());
  }
  row["error"] = result.value("error", "");
  return swept;
}

void require_named_columns(const SweepPlan& plan, const std::vector<SweptRun>& runs) {
  std::vector<std::string> columns;
  for (const SweptRun& run : runs) {
    if (run.measured.empty()) continue;
    for (const auto& item : run.row.items()) {
      if (std::ranges::count(columns, item.key()) == 0) columns.push_back(item.key());
    }
  }
  for (const std::string& name : plan.named_columns) {
    if (columns.empty() || std::ranges::count(columns, name) != 0) continue;
    throw InputError(fmt::format("no run has a column '{}'{}; the columns are {}", name,
                                 lockstep::detail::did_you_mean(name, columns),
                                 fmt::join(columns, ", ")));
  }
}

}  // namespace lockstep::experiments::detail
