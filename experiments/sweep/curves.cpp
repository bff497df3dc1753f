#include "lockstep/experiments/sweep/curves.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "lockstep/experiments/sweep/fit.hpp"
#include "lockstep/experiments/sweep/sample.hpp"
#include "lockstep/graph/generators/generator.hpp"

namespace lockstep::experiments::detail {
namespace {

/// One quantity in one series.
struct Series {
  Samples samples;
  /// By x.
  std::map<double, std::size_t> invalid;
  std::map<double, std::optional<std::pair<double, double>>> bars;
  bool lacks_x = false;
};

/// So that "cycle:n=8" and "cycle:n=16" lie on one curve, and all files on another.
std::string family_of(const std::string& spec) {
  if (spec.find('{') != std::string::npos) return spec;
  return is_generator(spec) ? spec.substr(0, spec.find(':')) : "files";
}

void add_fits(const Samples& samples, const std::string& symbol,
              std::optional<double> most_of_setting, bool concludes, Json& curve) {
  Fitting fitting = fit_laws(samples, most_of_setting);
  if (fitting.fits.empty()) {
    if (fitting.omits_points && samples.size() >= 3)
      curve["conclusion"] =
          fmt::format("not fitted: that takes three values of {} above 0", symbol);
    return;
  }
  add_intervals(samples, fitting);
  for (const Fit& fit : fitting.fits) {
    const auto [a, b, shift] = fit.growth.constants();
    curve["fits"].push_back({{"law", name_of(fit.law(), symbol)},
                             {"formula", fit.growth.formula(symbol)},
                             {"a", a},
                             {"b", b},
                             {"shift", shift},
                             {"interval", fit.interval ? Json(*fit.interval) : Json()},
                             {"misfit", fit.misfit},
                             {"plausible", fit.plausible},
                             {"chosen", fitting.has_chosen() && &fit == fitting.fits.data()}});
  }
  if (concludes) curve["conclusion"] = conclusion(fitting, symbol);
  constexpr int segments = 32;
  const double first = fitting.evidence.means.front().x;
  for (int step = 0; fitting.has_chosen() && step <= segments; ++step) {
    const double x = first * std::pow(samples.rbegin()->first / first, 1.0 * step / segments);
    curve["fitted"].push_back({{"x", x}, {"y", fitting.fits.front().growth.at(x)}});
  }
}

}  // namespace

std::string label_without(const std::string& label, const std::string& key) {
  return (label.empty() ? "no " : label + ", no ") + key;
}

Json curve_point(const Json& x, const std::vector<double>& values, std::size_t invalid,
                 std::optional<std::pair<double, double>> bar) {
  if (!bar) bar = {std::ranges::min(values), std::ranges::max(values)};
  return {{"x", x},
          {"mean", mean_of(values)},
          {"least", bar->first},
          {"most", bar->second},
          {"invalid", invalid}};
}

Curves::Curves(const SweepPlan& plan, const std::vector<Observation>& observations, std::string x)
    : plan_(plan), observations_(observations), x_(std::move(x)) {
  for (const Observation& seen : observations) {
    if (!seen.figures.empty()) drawn_.push_back(&seen);
  }
  if (x_.empty()) choose_x();
  std::vector<std::size_t> series_keys;
  std::optional<std::size_t> family_key;
  for (std::size_t key = 0; key < plan.keys.size(); ++key) {
    if (plan.keys[key] == x_ || !varies(key)) continue;
    if (plan.is_setting(key) || !sets_x(key)) {
      series_keys.push_back(key);
    } else if (plan.keys[key] == "graph") {
      std::set<std::string> families;
      for (const Observation* seen : drawn_) families.insert(family_of(seen->values[key]));
      if (families.size() > 1) series_keys.push_back(family_key.emplace(key));
    }
  }

  std::map<std::pair<std::string, bool>, std::size_t> numbers;
  for (const Observation& seen : observations) {
    places_.emplace_back();
    if (seen.figures.empty()) continue;
    const std::optional<double> at = x_of(seen);
    if (!at && !seen.values[plan.position(x_).value()].empty()) continue;
    std::vector<std::string> parts;
    for (const std::size_t key : series_keys) {
      const std::string& value = seen.values[key];
      if (!value.empty())
        parts.push_back(key == family_key ? family_of(value) : value_label(plan.keys[key], value));
    }
    const std::string label = fmt::format("{}", fmt::join(parts, ", "));
    const auto [entry, is_new] = numbers.try_emplace({label, at.has_value()}, series_.size());
    if (is_new) series_.push_back(label);
    places_.back() = {entry->second, at};
  }
  for (const auto& [series, number] : numbers) {
    if (!series.second && numbers.contains({series.first, true}))
      series_[number] = label_without(series.first, x_);
  }
}

bool Curves::varies(std::size_t key) const {
  return plan_.varies(key) && std::ranges::any_of(drawn_, [&](const Observation* seen) {
           return seen->values[key] != drawn_[0]->values[key];
         });
}

/// The number of vertices if the graphs alone give it three values, and otherwise the first list of
/// numbers.
void Curves::choose_x() {
  x_ = "vertices";
  std::map<Values, std::set<std::optional<double>>> sizes_by_settings;
  for (const Observation* seen : drawn_) {
    Values settings;
    for (std::size_t key = 0; key < plan_.keys.size(); ++key) {
      if (plan_.is_setting(key)) settings.push_back(seen->values[key]);
    }
    auto& sizes = sizes_by_settings[settings];
    sizes.insert(x_of(*seen));
    if (sizes.size() == 3) return;
  }
  for (std::size_t key = 0; key < plan_.keys.size(); ++key) {
    const auto is_number = [&](const Observation* seen) {
      return as_number(seen->values[key]).has_value();
    };
    if (!varies(key) || std::ranges::none_of(drawn_, is_number)) continue;
    if (plan_.is_setting(key) || !sets_x(key)) x_ = plan_.keys[key];
    return;
  }
}

std::optional<double> Curves::x_of(const Observation& seen) const {
  if (x_ == "vertices" || x_ == "edges") return seen.mean(x_);
  return as_number(seen.values[plan_.position(x_).value()]);
}

/// Whether two points that differ in this key alone can differ in x.
bool Curves::sets_x(std::size_t key) const {
  std::map<Values, std::optional<double>> x_by_rest;
  return std::ranges::any_of(drawn_, [&](const Observation* seen) {
    Values rest = seen->values;
    rest[key].clear();
    const std::optional<double> at = x_of(*seen);
    return x_by_rest.try_emplace(rest, at).first->second != at;
  });
}

std::vector<std::string> Curves::quantities() const {
  std::vector<std::string> names;
  for (const Observation* seen : drawn_) {
    for (const Figure& figure : seen->figures) {
      const std::string& name = figure.name;
      if (name != "vertices" && name != "edges" && std::ranges::count(names, name) == 0)
        names.push_back(name);
    }
  }
  return names;
}

Json Curves::curves_of(const std::string& quantity, bool concludes) const {
  std::vector<Series> all(series_.size());
  for (std::size_t index = 0; index < observations_.size(); ++index) {
    const Observation& seen = observations_[index];
    const std::optional<Place>& place = places_[index];
    const Figure* figure = seen.find(quantity);
    if (!place || figure == nullptr) continue;
    Series& own = all[place->series];
    const double x = place->x.value_or(0);
    std::ranges::copy(figure->values(), std::back_inserter(own.samples[x]));
    own.invalid[x] += seen.invalid;
    own.bars[x] = figure->bar;
    own.lacks_x = !place->x;
  }
  // Laws of growth say nothing of what faults do, or of chances.
  const bool is_fitted =
      x_ != "crashes" && x_ != "loss" && quantity != "success" && quantity != "stalled";
  const auto key = plan_.position(x_);
  Json curves = Json::array();
  for (std::size_t number = 0; number < all.size(); ++number) {
    Series& own = all[number];
    if (own.samples.empty()) continue;
    Json curve = {{"quantity", quantity}, {"series", series_[number]}, {"fits", Json::array()}};
    for (const auto& [x, values] : own.samples)
      curve["points"].push_back(
          curve_point(own.lacks_x ? Json() : Json(x), values, own.invalid[x], own.bars[x]));
    if (is_fitted) {
      add_fits(own.samples, x_ == "vertices" ? "n" : x_, key ? plan_.most_of(*key) : std::nullopt,
               concludes, curve);
    }
    curves.push_back(std::move(curve));
  }
  return curves;
}

}  // namespace lockstep::experiments::detail
