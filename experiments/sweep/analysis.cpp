#include "lockstep/experiments/sweep/analysis.hpp"

#include <algorithm>

#include "lockstep/experiments/config/format_version.hpp"
#include "lockstep/experiments/report/chart.hpp"
#include "lockstep/experiments/report/latex.hpp"
#include "lockstep/experiments/sweep/curves.hpp"
#include "lockstep/experiments/sweep/differences.hpp"
#include "lockstep/experiments/sweep/rates.hpp"
#include "lockstep/experiments/sweep/sample.hpp"
#include "lockstep/experiments/sweep/trade_off.hpp"

namespace lockstep::experiments::detail {
namespace {

/// {"columns": ..., "rows": ...}, with every column that any row has.
Json table_of(const std::vector<Json>& rows) {
  std::vector<std::string> columns;
  for (const Json& row : rows) add_missing(columns, keys_of(row));
  Json table = {{"columns", columns}, {"rows", Json::array()}};
  for (const Json& row : rows) table["rows"].push_back(cells_of(row, columns));
  return table;
}

class Analyst {
 public:
  Analyst(const Swept& swept, const Registry& registry)
      : plan_(swept.plan),
        points_(swept.observations),
        thresholds_(threshold_observations(swept)),
        main_(plan_.search ? thresholds_ : points_),
        curves_(plan_, main_, plan_.is_given(plan_.x) ? plan_.x : ""),
        along_(keys_along_trade_off(plan_, registry)) {
    for (const SweptRun& run : swept.table.runs()) {
      const std::string& quality = run.layout->quality;
      if (!quality.empty() && std::ranges::count(qualities_, quality) == 0)
        qualities_.push_back(quality);
    }
    choose_charts();
  }

  void add_curves_and_charts(Json& analysis) const {
    analysis["x"] = curves_.x();
    analysis["curves"] = Json::array();
    for (const std::string& quantity : curves_.quantities()) {
      for (Json& curve : curves_.curves_of(quantity, false))
        analysis["curves"].push_back(std::move(curve));
    }
    Json charts = Json::array();
    for (const ChartRequest& request : requests_) {
      const std::size_t before = charts.size();
      add_chart(charts, curves_for(request), request.y, request.beside, request.against,
                request.against == own_x());
      if (charts.size() == before &&
          std::ranges::count(plan_.charts, request.y, &ChartRequest::y) != 0)
        analysis["overview"]["undrawn"].push_back(request.y + " against " + request.against);
    }
    analysis["charts"] = std::move(charts);
  }

  /// The member "main" has the places of the rows to show: those of figures with charts, at the
  /// largest x of each two series.
  Json differences() const {
    const std::vector<Pairing> pairings = pair_points(plan_, points_);
    std::map<std::pair<std::size_t, std::size_t>, std::pair<std::optional<double>, std::size_t>>
        last;
    for (std::size_t index = 0; index < pairings.size(); ++index) {
      const auto& other = curves_.places()[pairings[index].other];
      const auto& baseline = curves_.places()[pairings[index].baseline];
      if (!other || !baseline) continue;
      const std::pair series(other->series, baseline->series);
      const std::pair place(std::max(other->x, baseline->x), index);
      auto& largest = last.try_emplace(series, place).first->second;
      largest = std::max(largest, place);
    }
    std::set<std::size_t> shown;
    for (const auto& [series, place] : last) shown.insert(place.second);

    std::vector<Json> rows;
    Json main = Json::array();
    for (const std::string& quantity : curves_.quantities()) {
      for (std::size_t index = 0; index < pairings.size(); ++index) {
        Json row = difference_of(plan_, points_[pairings[index].other],
                                 points_[pairings[index].baseline], quantity);
        if (row.is_null()) continue;
        if (is_shown(quantity) && shown.contains(index)) main.push_back(rows.size());
        rows.push_back(std::move(row));
      }
    }
    if (rows.empty()) return nullptr;
    Json table = table_of(rows);
    table["main"] = std::move(main);
    return table;
  }

  std::string main_table() const {
    std::vector<std::size_t> keys;
    for (std::size_t key = 0; key < plan_.keys.size(); ++key) {
      if (plan_.varies(key)) keys.push_back(key);
    }
    std::vector<std::string> figures;
    for (const ChartRequest& request : requests_) {
      add_missing(figures, {request.y});
      if (!plan_.is_given(request.against)) add_missing(figures, {request.against});
    }
    LatexTable table;
    for (const std::size_t key : keys) table.add_text(plan_.keys[key]);
    for (const std::string& name : figures) table.add_text(in_words(name));
    for (const Observation& seen : main_) {
      table.end_row();
      for (const std::size_t key : keys) table.add_text(seen.values[key]);
      for (const std::string& name : figures) {
        const Figure* figure = seen.find(name);
        const std::vector<double> values =
            figure != nullptr ? figure->values() : std::vector<double>();
        values.empty()
            ? table.add_text("")
            : table.add_number(mean_of(values), values.size() > 1 ? margin_of(values) : 0);
      }
    }
    table.end_row();
    return table.text(keys.size(),
                      "Means over the seeds, with half the width of their 95% intervals.");
  }

 private:
  const std::string& own_x() const { return plan_.x.empty() ? curves_.x() : plan_.x; }

  bool is_shown(const std::string& quantity) const {
    return std::ranges::count(requests_, quantity, &ChartRequest::y) != 0;
  }

  bool is_ever_not_zero(const std::string& quantity) const {
    return std::ranges::any_of(
        main_, [&](const Observation& seen) { return seen.mean(quantity).value_or(0) != 0; });
  }

  void request(ChartRequest chart) {
    if (chart.against.empty()) chart.against = own_x();
    const auto same = std::ranges::find_if(requests_, [&](const ChartRequest& other) {
      return other.y == chart.y && other.against == chart.against;
    });
    if (same != requests_.end()) {
      add_missing(same->beside, chart.beside);
    } else if (chart.y != chart.against || plan_.is_given(chart.y)) {
      requests_.push_back(std::move(chart));
    }
  }

  void choose_charts() {
    const std::vector<std::string> quantities = curves_.quantities();
    const auto has = [&](const std::string& name) {
      return std::ranges::count(quantities, name) != 0;
    };
    if (plan_.search) request({"least_" + plan_.keys[plan_.search->key]});
    for (const char* usual : {"success", "rounds"}) {
      if (has(usual)) request({usual});
    }
    for (const char* usual : {"messages", "stalled"}) {
      if (is_ever_not_zero(usual)) request({usual});
    }
    for (const std::string& quality : qualities_) {
      if (has(quality)) request({quality});
      const auto has_two_points = [](const Json& curve) { return curve.at("points").size() > 1; };
      if (std::ranges::any_of(trade_off_curves(plan_, points_, along_, quality, "rounds"),
                              has_two_points))
        request({quality, {}, "rounds"});
    }
    for (const ChartRequest& chart : plan_.charts) request(chart);
    // An algorithm outside the model may have nothing but figures of its own.
    const bool has_nothing = requests_.empty();
    for (const std::string& quantity : quantities) {
      if (has(theory_of(quantity)) || (has_nothing && is_ever_not_zero(quantity)))
        request({quantity});
    }
  }

  Json curves_for(const ChartRequest& chart) const {
    std::vector<std::string> quantities = {chart.y, theory_of(chart.y)};
    add_missing(quantities, chart.beside);
    std::optional<Curves> given;
    if (plan_.is_given(chart.against)) given.emplace(plan_, main_, chart.against);
    std::vector<bool> along = along_;
    // Where no setting has a list, the graph's variables are all that there is to move along.
    if (std::count(along.begin(), along.end(), true) == 0) {
      for (std::size_t key = 0; key < along.size(); ++key) {
        along[key] = !plan_.is_setting(key) && plan_.keys[key] != "graph" &&
                     std::ranges::count(plan_.series_keys, key) == 0;
      }
    }
    Json curves = Json::array();
    for (const std::string& quantity : quantities) {
      for (Json& curve : given ? given->curves_of(quantity, quantity == chart.y)
                               : trade_off_curves(plan_, points_, along, quantity, chart.against))
        curves.push_back(std::move(curve));
    }
    return curves;
  }

  const SweepPlan& plan_;
  const std::vector<Observation>& points_;
  std::vector<Observation> thresholds_;
  /// What the curves are made of: the thresholds if there is a search.
  const std::vector<Observation>& main_;
  Curves curves_;
  std::vector<bool> along_;
  std::vector<std::string> qualities_;
  std::vector<ChartRequest> requests_;
};

}  // namespace

Json overview_of(std::size_t runs, const std::function<Json(std::size_t)>& row_of) {
  constexpr std::size_t most_faulty = 20;
  constexpr std::size_t most_graphs = 200;
  Json statuses = Json::object();
  Json faulty = Json::object();
  Json first_faulty = Json::array();
  std::vector<std::string> algorithms;
  std::vector<std::string> graphs;
  for (std::size_t run = 0; run < runs; ++run) {
    const Json row = row_of(run);
    const std::string status = row.at("status");
    statuses[status] = statuses.value(status, 0) + 1;
    add_missing(algorithms, {row.at("algorithm").get<std::string>()});
    if (graphs.size() < most_graphs) add_missing(graphs, {row.at("graph").get<std::string>()});
    // Where runs are judged or have faults, an invalid one is a result like any other.
    const bool is_judged = row.contains("success") || row.contains("stalled");
    if (status == "ok" || status == "stalled" || (status == "invalid" && is_judged)) continue;
    faulty[status] = faulty.value(status, 0) + 1;
    if (first_faulty.size() < most_faulty)
      first_faulty.push_back({{"run", run + 1}, {"status", status}, {"error", row.at("error")}});
  }
  return {{"runs", runs},
          {"statuses", statuses},
          {"faulty", faulty},
          {"first_faulty", first_faulty},
          {"algorithms", algorithms},
          {"graphs", graphs}};
}

Analysis analyse(const SweepPlan& plan, const Registry& registry, const RunTable& table,
                 const std::vector<Searched>& searches) {
  std::vector<Observation> observations;
  for (std::size_t point = 0; point < table.points().size(); ++point)
    observations.push_back(observe(plan, table, point));
  const Swept swept{plan, table, searches, observations};
  Json analysis = {{"format_version", current_format}};
  analysis["overview"] =
      overview_of(table.runs().size(), [&](std::size_t run) { return table.row(run); });
  if (plan.judges()) analysis["rates"] = table_of(rate_rows(swept));
  if (plan.search) {
    Json& thresholds = analysis["thresholds"] = table_of(threshold_rows(swept));
    thresholds["key"] = plan.keys[plan.search->key];
    thresholds["rate"] = plan.search->rate;
    for (const Searched& searched : searches)
      thresholds["labels"].push_back(plan.label_of(searched.values));
  }

  // The seeds that fail, at a limit on rounds or memory, are the costly ones. A mean over the rest
  // would be too low.
  std::size_t left_out = 0;
  for (Observation& seen : observations) {
    if (!seen.has_failures) continue;
    seen.figures.clear();
    ++left_out;
  }
  analysis["overview"]["points_left_out"] = left_out;
  const Analyst analyst(swept, registry);
  analyst.add_curves_and_charts(analysis);
  add_success_chart(analysis);
  if (Json differences = analyst.differences(); !differences.is_null())
    analysis["differences"] = std::move(differences);
  analysis["columns"] = table.columns();
  return {std::move(analysis), analyst.main_table()};
}

}  // namespace lockstep::experiments::detail
