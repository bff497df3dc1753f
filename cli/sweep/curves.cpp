#include "lockstep/cli/sweep/curves.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "lockstep/cli/sweep/fit.hpp"
#include "lockstep/sim/generators/generator.hpp"

namespace lockstep::detail {
namespace {

struct Observation {
  std::vector<std::string> values;
  Json measured;
};

std::optional<double> as_number(const std::string& text) {
  char* end = nullptr;
  const double value = std::strtod(text.c_str(), &end);
  return !text.empty() && *end == '\0' ? std::optional(value) : std::nullopt;
}

class Curves {
 public:
  Curves(const SweepPlan& plan, const std::vector<Json>& results) : keys_(plan.keys), x_(plan.x) {
    for (std::size_t run = 0; run < results.size(); ++run) {
      if (results[run].contains("error")) continue;
      runs_.push_back({plan.runs[run].values, measurements_of(results[run])});
    }
    for (const std::string& key : keys_) {
      is_setting_.push_back(key != "graph" &&
                            std::ranges::any_of(plan.runs, [&](const PlannedRun& run) {
                              return run.settings.knows(key);
                            }));
    }
    if (x_.empty()) choose_x();
    for (std::size_t key = 0; key < keys_.size(); ++key) {
      if (keys_[key] == "seed" || keys_[key] == x_ || !varies(key)) continue;
      if (is_setting_[key] || !sets_x(key)) {
        series_keys_.push_back(key);
      } else if (keys_[key] == "graph") {
        keep_only_family(key);
        if (varies(key)) series_keys_.push_back(key);
      }
    }
  }

  Json to_json() const {
    std::vector<std::string> quantities;
    std::vector<std::string> series;
    std::map<std::pair<std::string, std::string>, Samples> samples;
    const auto note = [](std::vector<std::string>& seen, const std::string& name) {
      if (std::ranges::count(seen, name) == 0) seen.push_back(name);
    };
    for (const Observation& run : runs_) {
      const std::optional<double> x = x_of(run);
      if (!x) continue;
      note(series, series_of(run));
      for (const auto& [quantity, value] : run.measured.items()) {
        if (!value.is_number() || !is_plotted(quantity, run.measured)) continue;
        note(quantities, quantity);
        samples[{quantity, series_of(run)}][*x].push_back(value);
      }
    }
    Json curves = Json::array();
    for (const std::string& quantity : quantities) {
      for (const std::string& name : series) {
        if (samples.contains({quantity, name}))
          curves.push_back(curve(quantity, name, samples[{quantity, name}]));
      }
    }
    return {{"x", x_}, {"curves", curves}};
  }

 private:
  static bool is_plotted(const std::string& quantity, const Json& measured) {
    const std::set<std::string> of_traffic = {"messages", "bytes", "max_message_bytes"};
    if (of_traffic.contains(quantity)) return measured.at("messages") != 0;
    if (quantity == "cost") return measured.at("cost") != measured.at("spanner_edges");
    return quantity != "vertices" && quantity != "edges" && quantity != "seconds";
  }

  bool varies(std::size_t key) const {
    return std::ranges::any_of(
        runs_, [&](const auto& run) { return run.values[key] != runs_[0].values[key]; });
  }

  /// The number of vertices if the graphs alone give it three values, and otherwise the first list
  /// of numbers.
  void choose_x() {
    x_ = "vertices";
    std::map<std::vector<std::string>, std::set<double>> sizes_by_settings;
    for (const Observation& run : runs_) {
      std::vector<std::string> settings;
      for (std::size_t key = 0; key < keys_.size(); ++key) {
        if (is_setting_[key]) settings.push_back(run.values[key]);
      }
      std::set<double>& sizes = sizes_by_settings[settings];
      sizes.insert(run.measured.at(x_).get<double>());
      if (sizes.size() == 3) return;
    }
    for (std::size_t key = 0; key < keys_.size(); ++key) {
      if (keys_[key] == "seed" || !varies(key) || !as_number(runs_[0].values[key])) continue;
      if (is_setting_[key] || !sets_x(key)) x_ = keys_[key];
      return;
    }
  }

  std::optional<double> x_of(const Observation& run) const {
    if (x_ == "vertices" || x_ == "edges") return run.measured.at(x_).get<double>();
    return as_number(run.values[std::ranges::find(keys_, x_) - keys_.begin()]);
  }

  /// Whether two runs that differ in this key alone can differ in x.
  bool sets_x(std::size_t key) const {
    std::map<std::vector<std::string>, std::optional<double>> x_by_rest;
    return std::ranges::any_of(runs_, [&](const Observation& run) {
      std::vector<std::string> rest = run.values;
      rest[key].clear();
      return x_by_rest.try_emplace(rest, x_of(run)).first->second != x_of(run);
    });
  }

  /// So that "cycle:n=8" and "cycle:n=16" lie on one curve, and all files on another.
  void keep_only_family(std::size_t key) {
    for (Observation& run : runs_) {
      std::string& spec = run.values[key];
      if (spec.find('{') == std::string::npos)
        spec = is_generator(spec) ? spec.substr(0, spec.find(':')) : "files";
    }
  }

  std::string series_of(const Observation& run) const {
    std::vector<std::string> parts;
    for (const std::size_t key : series_keys_) {
      const std::string& value = run.values[key];
      const bool needs_key = as_number(value) || value == "true" || value == "false";
      if (!value.empty()) parts.push_back(needs_key ? keys_[key] + '=' + value : value);
    }
    return fmt::format("{}", fmt::join(parts, ", "));
  }

  Json curve(const std::string& quantity, const std::string& series, const Samples& samples) const {
    Json curve = {{"quantity", quantity}, {"series", series}, {"fits", Json::array()}};
    for (const auto& [x, values] : samples) {
      curve["points"].push_back({{"x", x},
                                 {"mean", mean_of(values)},
                                 {"least", std::ranges::min(values)},
                                 {"most", std::ranges::max(values)}});
    }
    const std::set<std::string> fitted = {"rounds", "active_rounds", "messages", "bytes",
                                          "spanner_edges"};
    const std::vector<Fit> fits =
        fitted.contains(quantity) ? fit_laws(samples) : std::vector<Fit>();
    if (fits.empty()) return curve;
    const std::string symbol = x_ == "vertices" ? "n" : x_;
    for (const Fit& fit : fits) {
      curve["fits"].push_back({{"law", fit.name(symbol)},
                               {"formula", fit.formula(symbol)},
                               {"a", fit.a},
                               {"b", fit.b},
                               {"shift", fit.shift},
                               {"interval", fit.interval ? Json(*fit.interval) : Json()},
                               {"misfit", fit.misfit},
                               {"plausible", fit.plausible}});
    }
    curve["conclusion"] = conclusion(fits, symbol);
    constexpr int segments = 32;
    const double first = samples.begin()->first;
    for (int step = 0; step <= segments; ++step) {
      const double x = first * std::pow(samples.rbegin()->first / first, 1.0 * step / segments);
      if (fits[0].at(x) > 0) curve["fitted"].push_back({{"x", x}, {"y", fits[0].at(x)}});
    }
    return curve;
  }

  std::vector<std::string> keys_;
  /// By key: false for the graph and its variables.
  std::vector<bool> is_setting_;
  std::string x_;
  std::vector<Observation> runs_;
  std::vector<std::size_t> series_keys_;
};

}  // namespace

Json measurements_of(const Json& result) {
  Json measured = Json::object();
  if (result.contains("error")) return measured;
  for (const char* size : {"vertices", "edges"}) measured[size] = result.at("graph").at(size);
  for (const char* count : {"rounds", "active_rounds", "messages", "bytes", "max_message_bytes"}) {
    measured[count] = result.at(count);
  }
  if (const Json& spanner = result.at("spanner"); !spanner.is_null()) {
    measured.update({{"spanner_edges", spanner.at("edges")},
                     {"cost", spanner.at("cost")},
                     {"valid", spanner.at("valid")}});
  }
  if (const Json& lp = result.at("lp"); !lp.is_null()) {
    measured.update({{"lp_value", lp.at("value")}, {"lp_lower_bound", lp.at("lower_bound")}});
  }
  measured.update(result.at("metrics"));
  measured.update(
      {{"digest", result.at("digest")}, {"seconds", result.at("timing").at("simulate_s")}});
  return measured;
}

Json curves_of(const SweepPlan& plan, const std::vector<Json>& results) {
  return Curves(plan, results).to_json();
}

}  // namespace lockstep::detail
