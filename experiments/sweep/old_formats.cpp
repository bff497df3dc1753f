#include "lockstep/experiments/sweep/old_formats.hpp"

#include "lockstep/experiments/report/chart.hpp"
#include "lockstep/experiments/sweep/analysis.hpp"

namespace lockstep::experiments::detail {

void upgrade_old_analysis(Json& analysis) {
  const Json& columns = analysis.at("columns");
  const Json& rows = analysis.at("rows");
  Json overview =
      overview_of(rows.size(), [&](std::size_t run) { return row_from(columns, rows.at(run)); });
  analysis["overview"] = std::move(overview);

  std::vector<std::string> quantities;
  for (Json& curve : analysis.at("curves")) {
    add_missing(quantities, {curve.at("quantity").get<std::string>()});
    // The first law was always taken for the chosen one.
    for (Json& fit : curve.at("fits")) fit["chosen"] = &fit == &curve["fits"].front();
  }
  Json charts = Json::array();
  for (const std::string& quantity : quantities) {
    if (!quantity.ends_with("_in_theory"))
      add_chart(charts, analysis["curves"], quantity, {}, analysis.at("x"), true);
  }
  if (Json quality = analysis.value("quality", Json()); quality.is_object()) {
    for (Json& curve : quality.at("series")) curve["quantity"] = quality.at("name");
    add_chart(charts, quality["series"], quality.at("name"), {}, "rounds", false);
  }
  analysis["charts"] = std::move(charts);
  add_success_chart(analysis);
}

}  // namespace lockstep::experiments::detail
