#include "lockstep/experiments/sweep/results.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "lockstep/experiments/config/format_version.hpp"
#include "lockstep/experiments/record/file_names.hpp"
#include "lockstep/experiments/record/stored_run.hpp"
#include "lockstep/experiments/sweep/rates.hpp"
#include "lockstep/graph/io/csv.hpp"
#include "lockstep/support/error.hpp"

namespace lockstep::experiments::detail {
namespace {

void append_csv_row(std::string& text, const Json& cells) {
  for (const Json& cell : cells) {
    if (cell.is_string()) {
      if (!cell.get<std::string>().empty()) append_csv_field(text, cell.get<std::string>());
    } else if (!cell.is_null()) {
      text += cell.dump();
    }
    text += ',';
  }
  text.back() = '\n';
}

/// {"columns": ..., "rows": ...}, with every column that any row has, and `error` last.
Json table_of(const std::vector<Json>& rows) {
  std::vector<std::string> columns;
  for (const Json& row : rows) {
    for (const auto& item : row.items()) {
      if (std::ranges::count(columns, item.key()) == 0) columns.push_back(item.key());
    }
  }
  std::stable_partition(columns.begin(), columns.end(),
                        [](const auto& name) { return name != "error"; });
  Json table = {{"columns", columns}, {"rows", Json::array()}};
  for (const Json& row : rows) {
    Json cells = Json::array();
    for (const std::string& column : columns) cells.push_back(row.value(column, Json()));
    table["rows"].push_back(std::move(cells));
  }
  return table;
}

std::string csv_of(const Json& table) {
  std::string text;
  append_csv_row(text, table.at("columns"));
  for (const Json& row : table.at("rows")) append_csv_row(text, row);
  return text;
}

std::string fits_table(const Json& analysis) {
  std::string text =
      "quantity,series,x,law,formula,a,b,shift,interval_low,interval_high,misfit,plausible\n";
  for (const Json& curve : analysis.at("curves")) {
    for (Json fit : curve.at("fits")) {
      append_csv_row(text, {curve.at("quantity"), curve.at("series"), analysis.at("x"), fit["law"],
                            fit["formula"], fit["a"], fit["b"], fit["shift"], fit["interval"][0],
                            fit["interval"][1], fit["misfit"], fit["plausible"]});
    }
  }
  return text;
}

}  // namespace

Json write_sweep_files(Folder& folder, const SweepPlan& plan, const Swept& swept) {
  std::vector<Json> rows;
  std::vector<Observation> observations = threshold_observations(plan, swept);
  // The seeds that fail, at a limit on rounds or memory, are the costly ones. A mean over the rest
  // would be too low.
  std::set<Values> with_failures;
  for (const SweptRun& run : swept.runs) {
    if (run.measured.empty()) with_failures.insert(plan.without_seed(run.values));
  }
  for (const SweptRun& run : swept.runs) {
    rows.push_back(run.row);
    if (plan.search || with_failures.contains(plan.without_seed(run.values))) continue;
    observations.push_back({run.values, run.measured, run.status() == "ok", {}, run.outcomes});
  }
  Json analysis = {{"format_version", current_format}};
  analysis.update(curves_of(plan, std::move(observations)));
  analysis.update(table_of(rows));
  analysis["quality"] = quality_against_rounds(plan, swept);
  // An earlier start's tables have stayed until now, in case this one did not finish.
  if (!plan.judges()) folder.remove(sweep_file::rates);
  if (!plan.search) folder.remove(sweep_file::thresholds);
  folder.write(sweep_file::results, csv_of(analysis));
  folder.write(sweep_file::fits, fits_table(analysis));

  if (plan.judges()) {
    analysis["rates"] = table_of(rate_rows(plan, swept));
    folder.write(sweep_file::rates, csv_of(analysis["rates"]));
  }
  if (plan.search) {
    Json& thresholds = analysis["thresholds"] = table_of(threshold_rows(plan, swept));
    thresholds["key"] = plan.keys[plan.search->key];
    thresholds["rate"] = plan.search->rate;
    for (const Searched& searched : swept.searches) {
      thresholds["labels"].push_back(label_of(plan, searched.values));
    }
    folder.write(sweep_file::thresholds, csv_of(thresholds));
  }
  folder.write(sweep_file::analysis, to_json_text(analysis));
  return analysis;
}

// A run that an earlier release forced into a sweep's directory left the sweep's files there.
bool holds_sweep(const Folder& folder) {
  return !folder.holds(run_file::config) && !folder.has(run_file::summary) &&
         (folder.has(sweep_file::journal) || folder.has(sweep_file::analysis));
}

Json read_analysis(const Folder& folder) {
  const std::filesystem::path file = folder.path() / sweep_file::analysis;
  if (!folder.has(sweep_file::analysis)) {
    throw InputError(fmt::format("the sweep in {} is incomplete; start it again to finish it",
                                 folder.path().string()));
  }
  Json analysis = read_stored_json(file);
  if (!analysis.is_object())
    throw InputError(file.string() + " is damaged; start the sweep again to mend it");
  checked_format(analysis.at("format_version").dump(), file);
  if (folder.lists(sweep_file::analysis) && !folder.is_unchanged(sweep_file::analysis)) {
    throw InputError(file.string() +
                     " is damaged: it was altered; start the sweep again to mend it");
  }
  return analysis;
}

}  // namespace lockstep::experiments::detail
