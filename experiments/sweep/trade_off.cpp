#include "lockstep/experiments/sweep/trade_off.hpp"

#include <algorithm>

#include "lockstep/experiments/sweep/curves.hpp"

namespace lockstep::experiments::detail {

std::vector<bool> keys_along_trade_off(const SweepPlan& plan, const Registry& registry) {
  std::vector<bool> along(plan.keys.size());
  if (plan.search) {
    along[plan.search->key] = true;
    return along;
  }
  const std::vector<SettingSpec> headline = registry.headline_settings();
  for (const bool takes_headline : {false, true}) {
    for (std::size_t key = 0; key < along.size(); ++key) {
      std::set<std::string> values;
      for (const Values& point : plan.points) {
        if (as_number(point[key])) values.insert(point[key]);
      }
      const bool is_headline =
          std::ranges::count(headline, plan.keys[key], &SettingSpec::name) != 0;
      along[key] = values.size() > 1 && plan.is_setting(key) && is_headline == takes_headline &&
                   std::ranges::count(plan.series_keys, key) == 0;
    }
    if (std::count(along.begin(), along.end(), true) != 0) break;
  }
  return along;
}

Json trade_off_curves(const SweepPlan& plan, const std::vector<Observation>& observations,
                      const std::vector<bool>& along, const std::string& y, const std::string& x) {
  const auto label_of = [&](const Observation& seen) {
    Values series = seen.values;
    for (std::size_t key = 0; key < series.size(); ++key) {
      if ((along[key] && seen.find(x) != nullptr) || plan.keys[key] == criterion_key)
        series[key].clear();
    }
    return plan.label_of(series);
  };
  std::set<std::pair<std::string, std::size_t>> moving;
  for (const Observation& seen : observations) {
    for (std::size_t key = 0; key < along.size(); ++key) {
      if (along[key] && !seen.values[key].empty()) moving.emplace(label_of(seen), key);
    }
  }
  Json curves = Json::array();
  std::map<std::pair<std::string, bool>, std::size_t> places;
  for (const Observation& seen : observations) {
    const Figure* figure = seen.find(y);
    if (figure == nullptr) continue;
    const std::optional<double> at = seen.mean(x);
    std::string label = label_of(seen);
    for (std::size_t key = 0; key < along.size(); ++key) {
      if (seen.values[key].empty() && moving.contains({label_of(seen), key}))
        label = label_without(label, plan.keys[key]);
    }
    const auto [place, is_new] = places.try_emplace({label, at.has_value()}, curves.size());
    if (is_new) curves.push_back({{"quantity", y}, {"series", label}, {"fits", Json::array()}});
    curves[place->second]["points"].push_back(
        curve_point(at ? Json(*at) : Json(), figure->values(), seen.invalid));
  }
  for (Json& curve : curves) {
    auto& points = curve["points"].get_ref<Json::array_t&>();
    std::ranges::stable_sort(points, {}, [](const Json& point) {
      return point["x"].is_null() ? 0 : point["x"].get<double>();
    });
    // Searches with different criteria have tried the same values.
    points.erase(std::unique(points.begin(), points.end()), points.end());
  }
  return curves;
}

}  // namespace lockstep::experiments::detail
