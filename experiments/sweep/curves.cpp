#include "lockstep/experiments/sweep/curves.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "lockstep/experiments/sweep/fit.hpp"
#include "lockstep/graph/generators/generator.hpp"

namespace lockstep::experiments::detail {
namespace {

/// One quantity in one series.
struct Series {
  Samples samples;
  /// By x.
  std::map<double, std::size_t> invalid;
  std::map<double, std::pair<double, double>> bars;
};

class Curves {
 public:
  Curves(const SweepPlan& plan, std::vector<Observation> observations)
      : keys_(plan.keys), x_(plan.x), runs_(std::move(observations)) {
    for (std::size_t key = 0; key < keys_.size(); ++key)
      is_setting_.push_back(plan.is_setting(key));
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
    std::map<std::pair<std::string, std::string>, Series> samples;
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
        Series& own = samples[{quantity, series_of(run)}];
        if (!run.valid) ++own.invalid[*x];
        if (run.valid || holds_for_invalid_runs(quantity) || run.outcomes.contains(quantity))
          own.samples[*x].push_back(value);
        if (run.bars.contains(quantity)) own.bars[*x] = run.bars.at(quantity);
      }
    }
    Json curves = Json::array();
    for (const std::string& quantity : quantities) {
      for (const std::string& name : series) {
        if (!samples[{quantity, name}].samples.empty())
          curves.push_back(curve(quantity, name, samples[{quantity, name}]));
      }
    }
    return {{"x", x_}, {"curves", curves}};
  }

 private:
  static bool is_plotted(const std::string& quantity, const Json& measured) {
    const std::set<std::string> of_traffic = {"messages", "bytes", "max_message_bytes"};
    if (of_traffic.contains(quantity)) return measured.at("messages") != 0;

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
      if (!run.values[key].empty()) parts.push_back(value_label(keys_[key], run.values[key]));
    }
    return fmt::format("{}", fmt::join(parts, ", "));
  }

  Json curve(const std::string& quantity, const std::string& series, const Series& observed) const {
    const Samples& samples = observed.samples;
    Json curve = {{"quantity", quantity}, {"series", series}, {"fits", Json::array()}};
    for (const auto& [x, values] : samples) {
      const auto [least, most] =
          observed.bars.contains(x) ? observed.bars.at(x)
                                    : std::pair(std::ranges::min(values), std::ranges::max(values));
      curve["points"].push_back(
          {{"x", x},
           {"mean", mean_of(values)},
           {"least", least},
           {"most", most},
           {"invalid", observed.invalid.contains(x) ? observed.invalid.at(x) : 0}});
    }
    const std::vector<Fit> fits = fit_laws(samples);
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

bool holds_for_invalid_runs(std::string_view column) {
  static const std::set<std::string_view> counts = {
      "vertices", "edges", "rounds", "active_rounds", "messages", "bytes", "max_message_bytes"};
  return counts.contains(column) || column.starts_with("decided_");
}

std::string value_label(const std::string& key, const std::string& value) {
  return as_number(value) || value == "true" || value == "false" ? key + '=' + value : value;
}

Json curves_of(const SweepPlan& plan, std::vector<Observation> observations) {
  return Curves(plan, std::move(observations)).to_json();
}

}  // namespace lockstep::experiments::detail
