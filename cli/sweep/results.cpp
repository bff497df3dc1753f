#include "lockstep/cli/sweep/results.hpp"

#include <algorithm>

#include "lockstep/cli/record/run_directory.hpp"
#include "lockstep/cli/report/page.hpp"
#include "lockstep/cli/sweep/curves.hpp"
#include "lockstep/sim/io/csv.hpp"
#include "lockstep/sim/support/error.hpp"
#include "lockstep/sim/support/file.hpp"

namespace lockstep::detail {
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

Json row_of(const SweepPlan& plan, std::size_t run, const Json& result) {
  const Settings& settings = plan.runs[run].settings;
  Json row = {{"run", run + 1},
              {"status", status_of(result)},
              {"graph", settings.text("graph")},
              {"algorithm", settings.text("algorithm")},
              {"stretch", settings.has("stretch") ? to_text(settings.real("stretch")) : ""},
              {"faults", settings.whole("faults")},
              {"seed", settings.whole("seed")}};
  const Json measured = measurements_of(result);
  for (std::size_t key = 0; key < plan.keys.size(); ++key) {
    // A setting may share its name with a measurement, as exchange's `rounds` does.
    const std::string& name = plan.keys[key];
    if (!row.contains(name))
      row[measured.contains(name) ? "set_" + name : name] = plan.runs[run].values[key];
  }
  row.update(measured);
  return row;
}

/// Adds "columns" and "rows": every column that any run has.
void add_table(const SweepPlan& plan, const std::vector<Json>& results, Json& analysis) {
  std::vector<Json> rows;
  std::vector<std::string> columns;
  for (std::size_t run = 0; run < results.size(); ++run) {
    rows.push_back(row_of(plan, run, results[run]));
    for (const auto& item : rows.back().items()) {
      if (std::ranges::count(columns, item.key()) == 0) columns.push_back(item.key());
    }
    rows.back()["error"] = results[run].value("error", "");
  }
  columns.emplace_back("error");
  analysis["columns"] = columns;
  for (const Json& row : rows) {
    Json cells = Json::array();
    for (const std::string& column : columns) cells.push_back(row.value(column, Json()));
    analysis["rows"].push_back(std::move(cells));
  }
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

std::string_view status_of(const Json& result) {
  if (result.contains("error")) return "failed";
  const Json& spanner = result.at("spanner");
  if (spanner.is_null() || spanner.at("valid") == true) return "ok";
  return spanner.at("valid") == false ? "invalid" : "unchecked";
}

Json write_sweep_files(const std::filesystem::path& directory, const SweepPlan& plan,
                       const std::vector<Json>& results) {
  Json analysis = {{"format_version", format_version}};
  analysis.update(curves_of(plan, results));
  add_table(plan, results, analysis);
  std::string table;
  append_csv_row(table, analysis["columns"]);
  for (const Json& row : analysis["rows"]) append_csv_row(table, row);
  write_whole_file(directory / sweep_file::results, table);
  write_whole_file(directory / sweep_file::fits, fits_table(analysis));
  write_whole_file(directory / sweep_file::analysis, to_json_text(analysis));
  write_sweep_report(directory);
  return analysis;
}

void write_sweep_report(const std::filesystem::path& directory) {
  const std::filesystem::path file = directory / sweep_file::analysis;
  if (!std::filesystem::exists(file)) {
    throw InputError("the sweep in " + directory.string() +
                     " is incomplete; start it again to finish it");
  }
  const Json analysis = Json::parse(read_whole_file(file));
  check_format_version(analysis.at("format_version").dump(), file);
  write_report_page(directory, "renderSweep", analysis);
}

}  // namespace lockstep::detail
