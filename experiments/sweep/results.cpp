#include "lockstep/experiments/sweep/results.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "lockstep/experiments/config/format_version.hpp"
#include "lockstep/experiments/record/file_names.hpp"
#include "lockstep/experiments/record/stored_run.hpp"
#include "lockstep/experiments/report/chart_svg.hpp"
#include "lockstep/experiments/report/page.hpp"
#include "lockstep/experiments/sweep/old_formats.hpp"
#include "lockstep/support/error.hpp"

namespace lockstep::experiments::detail {
namespace {

constexpr std::size_t most_rows_on_page = 1000;

std::string csv_of(const Json& table) {
  std::string text = csv_row(table.at("columns"));
  for (const Json& row : table.at("rows")) text += csv_row(row);
  return text;
}

std::string fits_table(const Json& analysis) {
  std::string text =
      "quantity,series,x,law,formula,a,b,shift,interval_low,interval_high,misfit,plausible,"
      "chosen\n";
  for (const Json& curve : analysis.at("curves")) {
    for (Json fit : curve.at("fits")) {
      text += csv_row({curve.at("quantity"), curve.at("series"), analysis.at("x"), fit["law"],
                       fit["formula"], fit["a"], fit["b"], fit["shift"], fit["interval"][0],
                       fit["interval"][1], fit["misfit"], fit["plausible"], fit["chosen"]});
    }
  }
  return text;
}

/// The rows go in one at a time, as the last member.
void write_analysis(Folder& folder, const Json& analysis, const RunTable& table) {
  const std::vector<std::string> columns = analysis.at("columns");
  const std::string head = to_json_text(analysis);
  Folder::Draft draft(folder, sweep_file::analysis);
  draft.write(std::string_view(head).substr(0, head.rfind("\n}")));
  draft.write(",\n  \"rows\": [");
  for (std::size_t run = 0; run < table.runs().size(); ++run) {
    draft.write(run == 0 ? "\n    " : ",\n    ");
    draft.write(
        cells_of(table.row(run), columns).dump(-1, ' ', false, Json::error_handler_t::replace));
  }
  draft.write("\n  ]\n}\n");
  draft.commit();
}

}  // namespace

// An earlier start's tables have stayed until now, in case this one did not finish.
Json write_sweep_files(Folder& folder, const RunTable& table, Analysis analysis, bool wants_rows) {
  Json content = std::move(analysis.content);
  write_results(folder, sweep_file::results, table);
  folder.remove(sweep_file::next_results);
  folder.write(sweep_file::fits, fits_table(content));
  folder.write(sweep_file::main_table, analysis.main_table_in_latex);
  for (const auto& [member, file] : {std::pair("rates", sweep_file::rates),
                                     {"thresholds", sweep_file::thresholds},
                                     {"differences", sweep_file::differences}}) {
    content.contains(member) ? folder.write(file, csv_of(content[member])) : folder.remove(file);
  }
  write_analysis(folder, content, table);

  const std::vector<std::string> columns = content.at("columns");
  const std::size_t runs = table.runs().size();
  Json rows = Json::array();
  for (std::size_t run = 0; run < (wants_rows ? runs : std::min(runs, most_rows_on_page)); ++run)
    rows.push_back(cells_of(table.row(run), columns));
  content["rows"] = std::move(rows);
  write_sweep_report(folder, content);
  if (!wants_rows) content.erase("rows");
  return content;
}

void write_sweep_report(Folder& folder, const Json& analysis) {
  std::set<std::string> charts;
  for (const Json& chart : analysis.at("charts")) {
    const std::string file = chart.at("file");
    if (!file.ends_with(".svg") || file.find_first_of("/ \n") != std::string::npos)
      throw InputError(fmt::format("the sweep in {} is damaged", folder.path().string()));
    folder.write(*charts.insert(file).first, chart_svg(chart));
  }
  for (const std::string& name : folder.listed()) {
    if (name.ends_with(".svg") && !charts.contains(name)) folder.remove(name);
  }
  Json data = Json::object();
  for (const auto& item : analysis.items()) {
    if (item.key() != "rows" && item.key() != "curves") data[item.key()] = item.value();
  }
  const Json& rows = analysis.at("rows");
  data["rows"] = Json::array();
  for (std::size_t run = 0; run < std::min(rows.size(), most_rows_on_page); ++run)
    data["rows"].push_back(rows.at(run));
  folder.write(run_file::report, report_page("renderSweep", data));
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
  if (!analysis.contains("charts")) upgrade_old_analysis(analysis);
  return analysis;
}

}  // namespace lockstep::experiments::detail
