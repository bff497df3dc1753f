#include "lockstep/cli/sweep_printing.hpp"

#include <fmt/ranges.h>

#include <set>

#include "lockstep/cli/terminal.hpp"
#include "lockstep/experiments/report/shown.hpp"

namespace lockstep::detail {
namespace {

using experiments::Json;
using experiments::shown;

/// Four digits, or all that stand before the point.
std::string rounded(double value) {
  if (std::abs(value) < 1000) return fmt::format("{:.4g}", value);
  return (value < 0 ? "-" : "") + shown(experiments::figure(std::round(std::abs(value))));
}

std::string in_brackets(const std::string& label) {
  return label.empty() ? "" : "[" + label + "] ";
}

void print_overview(const Json& overview, std::size_t reused) {
  std::size_t unnamed = 0;
  for (const std::size_t count : overview.at("faulty")) unnamed += count;
  for (const Json& run : overview.at("first_faulty")) {
    remark(fmt::format("run {}: {} {}", run.at("run").dump(), shown(run.at("status")),
                       shown(run.at("error"))));
    --unnamed;
  }
  if (unnamed != 0) remark(fmt::format("and {} more, which are in results.csv", unnamed));
  const std::size_t runs = overview.at("runs");
  const std::size_t ok = overview.at("statuses").value("ok", 0);
  say("{} runs: {} ok, {} not; {} taken from an earlier start", runs, ok, runs - ok, reused);
  for (const std::string chart : overview.value("undrawn", Json::array()))
    say("{} is not drawn: no point has a number for both", chart);
  if (const std::size_t left_out = overview.at("points_left_out"); left_out != 0)
    say("the curves leave out {} point(s) at which a run failed", left_out);
}

void print_thresholds(const Json& table) {
  const std::string key = table.at("key");
  std::size_t index = 0;
  for (const Json& row : experiments::rows_of(table)) {
    const std::string value = shown(row.contains("set_" + key) ? row["set_" + key] : row.at(key));
    const std::string note = row.at("remark");
    say("{}least {} = {}{}: {} of {} succeed, rate {:.2f} to {:.2f}{}",
        in_brackets(table.at("labels").at(index++)), key, value.empty() ? "none" : value,
        row.at("rounds").is_null() ? "" : fmt::format(", {} rounds", shown(row["rounds"])),
        shown(row.at("successes")), shown(row.at("runs")), row.at("rate_low").get<double>(),
        row.at("rate_high").get<double>(), note.empty() ? "" : "; " + note);
  }
}

/// The means, for a curve that has no law to sum it up.
std::string points_in_words(const Json& points) {
  constexpr std::size_t most_shown = 8;
  std::vector<std::string> parts;
  for (std::size_t index = 0; index < points.size(); ++index) {
    const Json& point = points[index];
    if (index + 1 >= most_shown && index + 1 < points.size()) {
      if (index + 1 == most_shown) parts.emplace_back("...");
      continue;
    }
    parts.push_back(rounded(point.at("mean")) +
                    (point.at("x").is_null() ? "" : " at " + rounded(point["x"])));
  }
  return fmt::format("{}", fmt::join(parts, "; "));
}

void print_differences(const Json& table, const std::string& quantity) {
  const std::vector<Json> rows = experiments::rows_of(table);
  for (const std::size_t index : table.at("main")) {
    const Json& row = rows.at(index);
    if (row.at("quantity") != quantity) continue;
    say("  {}{} minus {}: {}{}", in_brackets(row.at("point")), shown(row.at("of")),
        shown(row.at("baseline")), rounded(row.at("difference")),
        row.at("low").is_null()
            ? ", on one seed"
            : fmt::format(" +- {} at 95%, over {} seeds",
                          rounded(row.at("high").get<double>() - row["difference"].get<double>()),
                          shown(row.at("pairs"))));
  }
}

}  // namespace

void print_sweep(const experiments::SweepRecord& record) {
  const Json& analysis = record.analysis;
  print_overview(analysis.at("overview"), record.reused);
  const bool has_searched = analysis.contains("thresholds");
  if (has_searched) print_thresholds(analysis["thresholds"]);
  std::set<std::string> compared;
  for (const Json& chart : analysis.at("charts")) {
    std::vector<std::string> lines;
    for (const Json& curve : chart.at("curves")) {
      // The lines of the thresholds have given the means.
      if (curve.at("reference") == true || (has_searched && !curve.contains("conclusion")))
        continue;
      lines.push_back(in_brackets(curve.at("series")) +
                      curve.value("conclusion", points_in_words(curve.at("points"))));
    }
    if (lines.empty()) continue;
    say("{} against {}\n  {}", shown(chart.at("y")), shown(chart.at("x")),
        fmt::join(lines, "\n  "));
    if (analysis.contains("differences") && compared.insert(chart["y"]).second)
      print_differences(analysis["differences"], chart["y"]);
  }
  say("stored in {}: report.html, the charts as SVG, table.tex, and every figure in the CSV files",
      record.directory.string());
}

}  // namespace lockstep::detail
