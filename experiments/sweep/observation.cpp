#include "lockstep/experiments/sweep/observation.hpp"

#include <algorithm>
#include <cmath>

#include "lockstep/experiments/sweep/sample.hpp"

namespace lockstep::experiments::detail {
namespace {

bool is_traffic(std::string_view column) {
  return column == "messages" || column == "bytes" || column == "max_message_bytes" ||
         column == "load_edge_max_bytes" || column == "load_vertex_max_bytes";
}

}  // namespace

std::vector<double> Figure::values() const {
  std::vector<double> counted = by_seed;
  std::erase_if(counted, [](double value) { return std::isnan(value); });
  return counted;
}

double Figure::mean() const { return mean_of(values()); }

const Figure* Observation::find(std::string_view name) const {
  const auto found = std::ranges::find(figures, name, &Figure::name);
  return found == figures.end() ? nullptr : &*found;
}

std::optional<double> Observation::mean(std::string_view name) const {
  const Figure* figure = find(name);
  return figure != nullptr ? std::optional(figure->mean()) : std::nullopt;
}

Observation observe(const SweepPlan& plan, const RunTable& table, std::size_t point) {
  const auto& [values, runs] = table.points()[point];
  Observation seen{values};
  for (std::size_t seed = 0; seed < runs.size(); ++seed) {
    const SweptRun& run = table.runs()[runs[seed]];
    const RowLayout& layout = *run.layout;
    if (run.status == "failed") {
      seen.has_failures = true;
      continue;
    }
    const auto note = [&, seeds = runs.size()](const std::string& name, double value) {
      auto figure = std::ranges::find(seen.figures, name, &Figure::name);
      if (figure == seen.figures.end()) {
        figure = seen.figures.insert(
            figure, {name, std::vector<double>(seeds, is_phase_column(name) ? 0 : NAN)});
      }
      figure->by_seed[seed] = value;
    };
    const bool is_valid = run.status == "ok";
    seen.invalid += is_valid ? 0 : 1;
    Json row = table.row(runs[seed]);
    // An algorithm outside the model sends nothing, which is no result.
    const bool is_outside = row["rounds"].is_null() && row["messages"] == 0;
    for (const std::string& name : layout.figures) {
      if (!row[name].is_number()) continue;
      if ((!is_valid && !layout.regardless.contains(name)) || (is_outside && is_traffic(name))) {
        row[name] = nullptr;
      } else if (name != "seconds") {
        note(name, row[name]);
      }
    }
    if (plan.judges() && !plan.search) note("success", run.success ? 1 : 0);
    const auto work_out = [&](const Expression& expression) {
      const std::optional<double> value = expression.value(row);
      if (value && std::isfinite(*value)) note(expression.text(), *value);
    };
    if (!layout.quality.empty()) work_out(Expression(layout.quality));
    std::ranges::for_each(plan.expressions, work_out);
  }
  return seen;
}

}  // namespace lockstep::experiments::detail
