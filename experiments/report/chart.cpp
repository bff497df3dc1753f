#include "lockstep/experiments/report/chart.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <map>

namespace lockstep::experiments::detail {
namespace {

/// The grey of the palette, for a reference that holds for every series.
constexpr std::size_t neutral_colour = 7;

std::string joined(const std::string& first, const std::string& second) {
  return first.empty() || second.empty() ? first + second : first + ": " + second;
}

Json curves_named(const Json& curves, const std::string& quantity) {
  Json found = Json::array();
  for (const Json& curve : curves) {
    if (curve.at("quantity") == quantity) found.push_back(curve);
  }
  return found;
}

bool spans(const std::vector<double>& values, double factor) {
  if (values.empty()) return false;
  const auto [least, most] = std::ranges::minmax(values);
  return least > 0 && most >= factor * least;
}

std::vector<double> coordinates(const Json& curve, const char* name) {
  std::vector<double> values;
  for (const Json& point : curve.at("points")) {
    if (point.at(name).is_number()) values.push_back(point[name]);
  }
  return values;
}

bool is_flat(const Json& curve) {
  const auto [least, most] = std::ranges::minmax(coordinates(curve, "mean"));
  return least == most;
}

bool grows_fast(const Json& curve) {
  const std::vector<double> means = coordinates(curve, "mean");
  if (means.back() <= 3 * means.front()) return false;
  if (curve.at("fits").empty()) return true;
  const std::string law = curve["fits"][0].at("law");
  return !law.starts_with("log") && law != "constant";
}

// A power of x is straight where both axes are logarithmic, and a linear law where neither is. Only
// slower growth gets a logarithmic x beside a linear y.
void choose_scales(Json& chart) {
  std::vector<double> xs;
  std::vector<double> ys;
  bool is_fast = false;
  for (const Json& curve : chart.at("curves")) {
    std::ranges::copy(coordinates(curve, "x"), std::back_inserter(xs));
    for (const char* end : {"least", "most"})
      std::ranges::copy(coordinates(curve, end), std::back_inserter(ys));
    is_fast |= curve.at("reference") == false && grows_fast(curve);
  }
  const bool is_wide = spans(xs, 10);
  const bool log_y = spans(ys, !is_wide ? 1000 : is_fast ? 4 : 20);
  chart["log_x"] = is_wide && (log_y || !is_fast);
  chart["log_y"] = log_y;
}

std::string file_for(const std::string& name, const Json& charts) {
  constexpr std::size_t longest = 120;
  std::string stem;
  for (const unsigned char letter : name.substr(0, longest)) {
    if (std::isalnum(letter) != 0) {
      stem += static_cast<char>(letter);
      continue;
    }
    if (!stem.empty() && !stem.ends_with('_')) stem += '_';
    if (letter == '/') stem += "over_";
  }
  if (stem.ends_with('_')) stem.pop_back();
  if (stem.empty()) stem = "chart";
  for (int number = 1;; ++number) {
    std::string file = number == 1 ? stem + ".svg" : fmt::format("{}_{}.svg", stem, number);
    if (std::ranges::none_of(charts, [&](const Json& chart) { return chart.at("file") == file; }))
      return file;
  }
}

}  // namespace

std::string theory_of(std::string_view quantity) {
  constexpr std::string_view searched = "least_";
  if (quantity.starts_with(searched)) quantity.remove_prefix(searched.size());
  return std::string(quantity) + "_in_theory";
}

std::string in_words(std::string name) {
  std::ranges::replace(name, '_', ' ');
  return name;
}

void add_chart(Json& charts, const Json& curves, const std::string& y,
               const std::vector<std::string>& beside, const std::string& x, bool is_usual_x) {
  std::map<std::string, std::size_t> colours;
  for (const Json& chart : charts) {
    for (const Json& curve : chart.at("curves")) {
      if (curve.at("reference") == false) colours.emplace(curve.at("series"), curve.at("colour"));
    }
  }
  const auto colour_of = [&](const Json& curve) {
    return colours.try_emplace(curve.at("series"), colours.size()).first->second;
  };
  const auto lacks_x = [](const Json& curve) { return curve.at("points").at(0).at("x").is_null(); };

  Json drawn = curves_named(curves, y);
  if (std::ranges::all_of(drawn, lacks_x)) return;
  for (Json& curve : drawn) {
    const std::string formula =
        curve.contains("fitted") ? curve.at("fits").at(0).at("formula") : "";
    curve.update({{"label", joined(curve.at("series"), formula)},
                  {"colour", colour_of(curve)},
                  {"reference", false},
                  {"level", lacks_x(curve)}});
  }
  const std::size_t measured = drawn.size();
  std::vector<std::string> references = beside;
  if (std::ranges::count(references, theory_of(y)) == 0) references.push_back(theory_of(y));
  for (const std::string& quantity : references) {
    Json found = curves_named(curves, quantity);
    const auto is_as_first = [&](const Json& curve) {
      const std::vector<double> means = coordinates(found[0], "mean");
      if (is_flat(curve) && is_flat(found[0])) return coordinates(curve, "mean")[0] == means[0];
      return coordinates(curve, "x") == coordinates(found[0], "x") &&
             coordinates(curve, "mean") == means;
    };
    const bool is_common =
        (found.size() > 1 || measured == 1) && std::ranges::all_of(found, is_as_first);
    for (Json& curve : found) {
      const std::string words = quantity == theory_of(y) ? "in theory" : in_words(quantity);
      drawn.push_back({{"quantity", quantity},
                       {"series", curve.at("series")},
                       {"fits", Json::array()},
                       {"points", curve.at("points")},
                       {"label", joined(is_common ? "" : curve.at("series"), words)},
                       {"colour", is_common ? neutral_colour : colour_of(curve)},
                       {"reference", true},
                       {"level", is_flat(curve)}});
      if (is_common) break;
    }
  }
  const std::string name = is_usual_x ? y : y + " against " + x;
  Json chart = {{"name", name}, {"file", file_for(name, charts)}, {"x", x}, {"y", y}};
  chart["curves"] = std::move(drawn);
  choose_scales(chart);
  charts.push_back(std::move(chart));
}

void add_success_chart(Json& analysis) {
  if (!analysis.contains("thresholds")) return;
  const std::string key = analysis["thresholds"].at("key");
  const Json& labels = analysis["thresholds"].at("labels");
  const std::vector<std::string> columns = analysis.at("rates").at("columns");
  const auto column = [&](const std::string& name) {
    return static_cast<std::size_t>(std::ranges::find(columns, name) - columns.begin());
  };
  // The settings come first, and one that is also measured has "set_" before its name.
  const std::size_t setting = std::min(column(key), column("set_" + key));
  Json curves = Json::array();
  Json searched;
  for (const Json& row : analysis["rates"].at("rows")) {
    Json others = Json::array();
    for (std::size_t other = 0; other < column("rounds"); ++other) {
      if (other != setting) others.push_back(row.at(other));
    }
    if (std::exchange(searched, others) != others) {
      curves.push_back({{"quantity", "success_rate"},
                        {"series", curves.size() < labels.size() ? labels[curves.size()] : ""},
                        {"fits", Json::array()}});
    }
    curves.back()["points"].push_back({{"x", std::stod(row.at(setting).get<std::string>())},
                                       {"mean", row.at(column("rate"))},
                                       {"least", row.at(column("rate_low"))},
                                       {"most", row.at(column("rate_high"))}});
  }
  if (curves.empty()) return;
  const Json& rate = analysis["thresholds"].at("rate");
  const Json level = {{"x", nullptr}, {"mean", rate}, {"least", rate}, {"most", rate}};
  Json& charts = analysis["charts"];
  add_chart(charts, curves, "success_rate", {}, key, false);
  Json& chart = charts.back();
  chart.update({{"log_x", false}, {"log_y", false}});
  chart["curves"].push_back({{"quantity", "success_rate"},
                             {"series", ""},
                             {"fits", Json::array()},
                             {"points", Json::array({level})},
                             {"label", "asked for"},
                             {"colour", neutral_colour},
                             {"reference", true},
                             {"level", true}});
}

}  // namespace lockstep::experiments::detail
