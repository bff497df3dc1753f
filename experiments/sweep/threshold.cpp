#include "lockstep/experiments/sweep/threshold.hpp"

#include <algorithm>
#include <cmath>

namespace lockstep::experiments::detail {
namespace {

constexpr double normal_quantile = 1.959963984540054;
constexpr double one_tail = 0.025;

/// The chance of exactly k successes in runs drawn, with repeats, from those tallied.
double chance_of(std::uint64_t k, const Tally& tally) {
  const auto n = static_cast<double>(tally.runs);
  const auto hits = static_cast<double>(k);
  if (tally.successes == 0 || tally.successes == tally.runs) return k == tally.successes ? 1 : 0;
  return std::exp(std::lgamma(n + 1) - std::lgamma(hits + 1) - std::lgamma(n - hits + 1) +
                  hits * std::log(tally.rate()) + (n - hits) * std::log1p(-tally.rate()));
}

}  // namespace

std::pair<double, double> Tally::interval() const {
  const auto n = static_cast<double>(runs);
  const double spread = normal_quantile * normal_quantile / n;
  const double centre = (rate() + spread / 2) / (1 + spread);
  const double half = std::sqrt(spread * (rate() * (1 - rate()) + spread / 4)) / (1 + spread);
  return {successes == 0 ? 0 : centre - half, successes == runs ? 1 : centre + half};
}

bool ThresholdSearch::reaches(const Tally& tally) const {
  constexpr double rounding_slack = 1e-12;
  return tally.rate() >= rate_ - rounding_slack;
}

std::optional<std::size_t> ThresholdSearch::least() const {
  for (const auto& [candidate, tally] : tried_) {
    if (reaches(tally)) return candidate;
  }
  return std::nullopt;
}

std::optional<std::size_t> ThresholdSearch::relapse() const {
  for (auto later = tried_.upper_bound(least().value_or(candidates_)); later != tried_.end();
       ++later) {
    if (!reaches(later->second)) return later->first;
  }
  return std::nullopt;
}

std::vector<std::size_t> ThresholdSearch::wanted() const {
  if (tried_.empty()) return {0};
  const std::size_t last = candidates_ - 1;
  const std::optional<std::size_t> found = least();
  if (!found) {
    const std::size_t highest = tried_.rbegin()->first;
    if (highest == last) return {};
    return {std::min(2 * highest + 1, last)};
  }
  if (*found > 0) {
    const std::size_t below = std::prev(tried_.find(*found))->first;
    if (below + 1 < *found) return {(below + *found) / 2};
  }
  std::vector<std::size_t> above;
  if (*found + 1 < last && !tried_.contains(*found + 1)) above.push_back(*found + 1);
  if (!tried_.contains(last)) above.push_back(last);
  return above;
}

std::pair<std::size_t, std::optional<std::size_t>> ThresholdSearch::interval() const {
  std::size_t low = 0;
  bool may_have_reached = false;
  for (const auto& [candidate, tally] : tried_) {
    double chance = 0;
    for (std::uint64_t k = 0; k <= tally.runs; ++k) {
      if (reaches({k, tally.runs})) chance += chance_of(k, tally);
    }
    may_have_reached |= chance >= one_tail;
    if (!may_have_reached) low = candidate + 1;
    if (chance > 1 - one_tail) return {low, candidate};
  }
  return {low, std::nullopt};
}

}  // namespace lockstep::experiments::detail
