#include "lockstep/experiments/sweep/differences.hpp"

#include <algorithm>
#include <cmath>

#include "lockstep/experiments/sweep/sample.hpp"

namespace lockstep::experiments::detail {

std::vector<Pairing> pair_points(const SweepPlan& plan,
                                 const std::vector<Observation>& observations) {
  if (!plan.compared_key || plan.search) return {};
  const std::size_t compared = *plan.compared_key;
  std::string first;
  // Points can be grouped by the keys that all use.
  std::vector<bool> is_common(plan.keys.size(), true);
  is_common[compared] = false;
  for (const Observation& seen : observations) {
    if (first.empty()) first = seen.values[compared];
    for (std::size_t key = 0; key < is_common.size(); ++key)
      is_common[key] = is_common[key] && !seen.values[key].empty();
  }
  const auto group_of = [&](Values values) {
    for (std::size_t key = 0; key < values.size(); ++key) {
      if (!is_common[key]) values[key].clear();
    }
    return values;
  };
  std::map<Values, std::vector<std::size_t>> baselines;
  for (std::size_t point = 0; point < observations.size(); ++point) {
    const Values& values = observations[point].values;
    if (values[compared] == first) baselines[group_of(values)].push_back(point);
  }

  std::vector<Pairing> pairings;
  for (std::size_t point = 0; point < observations.size(); ++point) {
    const Values& own = observations[point].values;
    if (own[compared] == first || own[compared].empty()) continue;
    for (const std::size_t baseline : baselines[group_of(own)]) {
      const Values& theirs = observations[baseline].values;
      bool agrees = true;
      for (std::size_t key = 0; key < own.size(); ++key)
        agrees &=
            key == compared || own[key].empty() || theirs[key].empty() || own[key] == theirs[key];
      if (agrees) pairings.push_back({point, baseline});
    }
  }
  return pairings;
}

Json difference_of(const SweepPlan& plan, const Observation& other, const Observation& baseline,
                   const std::string& quantity) {
  const Figure* minuend = other.find(quantity);
  const Figure* subtrahend = baseline.find(quantity);
  if (minuend == nullptr || subtrahend == nullptr) return nullptr;
  std::vector<double> differences;
  for (std::size_t seed = 0; seed < minuend->by_seed.size(); ++seed) {
    const double difference = minuend->by_seed[seed] - subtrahend->by_seed[seed];
    if (!std::isnan(difference)) differences.push_back(difference);
  }
  if (differences.empty()) return nullptr;

  const std::size_t compared = plan.compared_key.value();
  Values shared = other.values;
  for (std::size_t key = 0; key < shared.size(); ++key) {
    if (shared[key].empty()) shared[key] = baseline.values[key];
  }
  shared[compared].clear();
  const double mean = mean_of(differences);
  const double margin = differences.size() > 1 ? margin_of(differences) : NAN;
  return {{"quantity", quantity},
          {"point", plan.label_of(shared)},
          {"of", value_label(plan.keys[compared], other.values[compared])},
          {"baseline", value_label(plan.keys[compared], baseline.values[compared])},
          {"pairs", differences.size()},
          {"difference", figure(mean)},
          {"low", figure(mean - margin)},
          {"high", figure(mean + margin)}};
}

}  // namespace lockstep::experiments::detail
