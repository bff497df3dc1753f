#include "lockstep/experiments/sweep/rows.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>

#include "lockstep/support/error.hpp"
#include "lockstep/support/suggest.hpp"

namespace lockstep::experiments::detail {
namespace {

/// The columns of every row that are no settings.
bool is_reserved(std::string_view column) {
  return column == "run" || column == "status" || column == "success" || column == "error";
}

bool is_count(std::string_view column) {
  static const std::set<std::string_view> counts = {
      "vertices", "edges", "rounds", "active_rounds", "messages", "bytes", "max_message_bytes"};
  return counts.contains(column) || is_phase_column(column) || column.starts_with("decided_") ||
         column.starts_with("awake_") || column.starts_with("load_");
}

/// One that an expression can name.
std::string phase_column(std::string name) {
  std::ranges::replace_if(
      name, [](unsigned char letter) { return letter < 0x80 && std::isalnum(letter) == 0; }, '_');
  return "phase_" + name + "_rounds";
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
  for (const std::string group : {"decided", "clusters", "awake", "load"}) {
    const Json figures = result.value(group, Json::object());
    for (const auto& item : figures.items()) {
      const std::string column = group + '_' + item.key();
      if (!measured.contains(column)) measured[column] = item.value();
    }
  }
  for (const Json& phase : result.at("phases")) {
    const std::string column = phase_column(phase.at("name"));
    measured[column] = measured.value(column, Round{0}) + phase.at("rounds").get<Round>();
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

/// The columns that come before those of the config's other keys.
Json headline_of(const Registry& registry, const Settings& settings) {
  Json cells = {{"graph", settings.text("graph")}, {"algorithm", settings.text("algorithm")}};
  for (const SettingSpec& headline : registry.headline_settings()) {
    const std::string& name = headline.name;
    cells[name] = "";
    for (const auto& [spec, value] : settings.entries()) {
      if (spec.name != name || !value) continue;
      cells[name] = spec.type == SettingSpec::Type::whole ? Json(settings.whole(name))
                                                          : Json(to_text(*value));
    }
  }
  cells["seed"] = settings.whole("seed");
  return cells;
}

}  // namespace

std::string_view status_of(const Json& result) {
  if (result.contains("error")) return "failed";
  if (has_stalled(result)) return "stalled";
  const Validity validity = validity_of(result).value_or(Validity::valid);
  if (validity == Validity::valid) return "ok";
  return validity == Validity::invalid ? "invalid" : "unchecked";
}

bool is_phase_column(std::string_view column) {
  return column.starts_with("phase_") && column.ends_with("_rounds");
}

Json row_from(const Json& columns, Json cells) {
  Json row = Json::object();
  for (std::size_t column = 0; column < cells.size(); ++column)
    row[columns.at(column).get_ref<const std::string&>()] = std::move(cells[column]);
  return row;
}

std::vector<std::string> keys_of(const Json& object) {
  std::vector<std::string> keys;
  for (const auto& item : object.items()) keys.push_back(item.key());
  return keys;
}

void add_missing(std::vector<std::string>& columns, const std::vector<std::string>& more) {
  for (const std::string& column : more) {
    if (std::ranges::count(columns, column) == 0) columns.push_back(column);
  }
}

std::uint32_t RunTable::add_point(Values values) {
  points_.push_back({std::move(values)});
  return static_cast<std::uint32_t>(points_.size() - 1);
}

void RunTable::add_run(PlannedRun planned) {
  points_[planned.point].runs.push_back(static_cast<std::uint32_t>(runs_.size()));
  runs_.push_back({planned});
}

Settings RunTable::settings_of(std::size_t run) const {
  const auto [point, seed] = runs_[run].planned;
  return plan_.settings_of(points_[point].values, seed);
}

void RunTable::finish(std::size_t run, const Settings& settings, const Json& result) {
  SweptRun& swept = runs_[run];
  const Values& values = points_[swept.planned.point].values;
  const Problem* problem = registry_.problem_of(settings.text("algorithm"));
  const Json measured = measurements_of(result, problem, sweeps_faults(plan_, settings));
  const Json headline = headline_of(registry_, settings);
  swept.status = status_of(result);
  Json row = {{"run", run + 1}, {"status", swept.status}};
  row.update(headline);
  // A setting may share its name with a measurement, as exchange's `rounds` does.
  for (std::size_t key = 0; key < plan_.keys.size(); ++key) {
    const std::string& name = plan_.keys[key];
    if (!headline.contains(name))
      row[measured.contains(name) || is_reserved(name) ? "set_" + name : name] = values[key];
  }
  RowLayout layout;
  const Json blank = "";
  const std::set<std::string_view> of_faults = {"crashed", "lost_messages", "messages_to_crashed",
                                                "stalled"};
  for (const auto& item : measured.items()) {
    const std::string& name = item.key();
    const bool is_taken = is_reserved(name) || headline.value(name, blank) != blank;
    const std::string& column = layout.figures.emplace_back(is_taken ? "measured_" + name : name);
    row[column] = item.value();
    const bool tells_of_faults = result.contains("failures") &&
                                 (of_faults.contains(name) || result.at("metrics").contains(name));
    if (is_count(name) || tells_of_faults) layout.regardless.insert(column);
  }

  const std::optional<Expression> criterion = plan_.criterion_of(values);
  if (plan_.judges()) {
    swept.success = swept.status == "ok" && (!criterion || criterion->holds(row));
    row["success"] = swept.success;
  }
  row["error"] = result.value("error", "");
  layout.columns = keys_of(row);
  layout.quality = quality_of(plan_, criterion, problem);
  swept.layout = &*layouts_.insert(std::move(layout)).first;
  Json cells = Json::array();
  for (Json& cell : row) cells.push_back(std::move(cell));
  swept.packed_cells = Json::to_msgpack(cells);
  swept.packed_cells.shrink_to_fit();
}

Json RunTable::row(std::size_t run) const {
  Json row = Json::object();
  auto column = runs_[run].layout->columns.begin();
  for (Json& cell : Json::from_msgpack(runs_[run].packed_cells)) row[*column++] = std::move(cell);
  return row;
}

std::vector<std::string> RunTable::columns() const {
  std::vector<std::string> columns;
  std::set<const RowLayout*> seen = {nullptr};
  for (const SweptRun& run : runs_) {
    if (seen.insert(run.layout).second) add_missing(columns, run.layout->columns);
  }
  std::stable_partition(columns.begin(), columns.end(),
                        [](const auto& name) { return name != "error"; });
  return columns;
}

void RunTable::require_columns(const std::vector<std::string>& names) const {
  if (std::ranges::all_of(layouts_, [](const RowLayout& layout) { return layout.figures.empty(); }))
    return;
  const std::vector<std::string> known = columns();
  for (const std::string& name : names) {
    if (std::ranges::count(known, name) != 0) continue;
    throw InputError(fmt::format("no run has a column '{}'{}; the columns are {}", name,
                                 lockstep::detail::did_you_mean(name, known),
                                 fmt::join(known, ", ")));
  }
}

}  // namespace lockstep::experiments::detail
