#include "lockstep/experiments/sweep/fit.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "lockstep/experiments/sweep/sample.hpp"
#include "lockstep/support/random.hpp"

namespace lockstep::experiments::detail {
namespace {

constexpr std::size_t resamplings = 400;
constexpr double tail = 0.025;
/// A law that misses by this much more than the noise is not named, even if all others miss by far
/// more.
constexpr double poor_misfit = 0.1;
/// A power this near to the first is no rival to the linear law.
constexpr double linear_exponents = 0.03;
/// Up to this, a setting such as a radius is too small for log* and log log.
constexpr double small_setting = 100;
constexpr double most_vertices = 0x1p32;
/// A setting seldom means the same at many times the values that were tried.
constexpr double reach_of_setting = 16;

double step_of(const Samples& samples) {
  const double first = samples.rbegin()->second.front();
  std::int64_t step = 0;
  for (const auto& [x, values] : samples) {
    for (const double value : values) {
      if (value != std::floor(value) || std::abs(value) > 0x1p53) return 0;
      step = std::gcd(step, static_cast<std::int64_t>(value - first));
    }
  }
  return std::max(1.0, static_cast<double>(step));
}

void choose(Fitting& fitting) {
  std::vector<Fit>& fits = fitting.fits = weigh_laws(fitting.evidence);
  fitting.candidates.clear();
  const auto linear = std::ranges::find(fits, Law::linear, &Fit::law);
  const bool may_be_linear = linear != fits.end() && linear->plausible;
  for (const Fit& fit : fits) {
    const bool is_linear_too = may_be_linear && fit.law() == Law::power &&
                               std::abs(fit.growth.constants().b - 1) < linear_exponents;
    if (fit.plausible && !is_linear_too) fitting.candidates.push_back(fit.law());
  }
  std::ranges::sort(fitting.candidates);
  if (!fitting.has_chosen()) return;
  const auto chosen = std::ranges::find(fits, fitting.candidates.front(), &Fit::law);
  double noise = 0;
  for (const Mean& mean : fitting.evidence.means)
    noise = std::max(noise, mean.deviation / mean.scale);
  if (chosen->misfit > poor_misfit + noise) return fitting.candidates.clear();
  std::rotate(fits.begin(), chosen, chosen + 1);
}

std::string listed(const std::vector<Law>& laws, std::string_view x) {
  std::string text;
  for (const Law law : laws) {
    if (!text.empty()) text += law == laws.back() ? " or " : ", ";
    text += name_of(law, x);
  }
  return text;
}

std::string closeness(const Fit& fit) {
  if (fit.is_exact()) return "exactly";
  return fit.misfit < 0.001 ? "to 0.1%" : fmt::format("to {:.1f}%", 100 * fit.misfit);
}

std::string advice(const Fitting& fitting, std::string_view x) {
  const Reach reach = reach_needed(fitting);
  const char* const seeds = fitting.evidence.is_noisy() ? "; more seeds may help" : "";
  if (reach.left.size() >= fitting.candidates.size())
    return fmt::format("No {} within reach would tell them apart{}", x, seeds);
  const std::string limit =
      reach.x < 100 ? fmt::format("{:.3g}", reach.x)
                    : fmt::format("{}", fmt::group_digits(static_cast<std::uint64_t>(reach.x)));
  if (reach.left.size() == 1)
    return fmt::format("Going up to {} = {} should tell them apart", x, limit);
  return fmt::format("Going up to {} = {} should leave {}{}", x, limit, listed(reach.left, x),
                     seeds);
}

}  // namespace

Fitting fit_laws(const Samples& samples, std::optional<double> most_of_setting) {
  Fitting fitting;
  Evidence& evidence = fitting.evidence;
  for (const auto& [x, values] : samples) {
    if (x > 0) evidence.means.push_back({x, mean_of(values), deviation_of(values), values.size()});
  }
  fitting.omits_points = evidence.means.size() < samples.size();
  if (evidence.means.size() < 3) return fitting;
  double least = HUGE_VAL;
  for (const Mean& mean : evidence.means)
    least = mean.y == 0 ? least : std::min(least, std::abs(mean.y));
  for (Mean& mean : evidence.means)
    mean.scale = std::isinf(least) ? 1 : std::max(least, std::abs(mean.y));
  evidence.step = step_of(samples);
  const double last = evidence.means.back().x;
  evidence.has_iterated_logs = !most_of_setting || last > small_setting;
  fitting.farthest_x =
      most_of_setting ? std::min(*most_of_setting, reach_of_setting * last) : most_vertices;
  choose(fitting);
  return fitting;
}

void add_intervals(const Samples& samples, Fitting& fitting) {
  if (fitting.fits.empty() || !fitting.evidence.is_noisy()) return;
  RandomStream random(0, "bootstrap");
  std::map<Law, std::vector<double>> constants;
  Evidence again = fitting.evidence;
  for (std::size_t trial = 0; trial < resamplings; ++trial) {
    for (Mean& mean : again.means) {
      const std::vector<double>& values = samples.at(mean.x);
      double sum = 0;
      for (std::size_t draw = 0; draw < values.size(); ++draw)
        sum += values[random.below(values.size())];
      mean.y = sum / static_cast<double>(values.size());
    }
    for (const Fit& fit : fitting.fits) {
      const auto found = closest_of(fit.growth.form, again).value_or(fit.growth).constants();
      const double constant = fit.law() == Law::constant ? found.a : found.b;
      // A power with an added constant has its exponent fixed, and so says nothing of its range.
      if (fit.growth.form.exponent == 0) constants[fit.law()].push_back(constant);
    }
  }
  for (Fit& fit : fitting.fits) {
    std::vector<double>& values = constants[fit.law()];
    if (values.empty()) continue;
    std::ranges::sort(values);
    const auto skipped = static_cast<std::size_t>(tail * resamplings);
    fit.interval = {values[skipped], values[resamplings - 1 - skipped]};
  }
}

// Each further point lies as far off the closest law as one of the real ones, in turn.
Reach reach_needed(const Fitting& fitting) {
  const std::vector<Mean>& means = fitting.evidence.means;
  const Growth& closest = fitting.fits.front().growth;
  const double step = fitting.evidence.is_noisy() ? 0 : fitting.evidence.step;
  Fitting longer = fitting;
  Reach reach{means.back().x, fitting.candidates};
  for (std::size_t added = 0; reach.left.size() > 1; ++added) {
    Mean next = means[means.size() - 1 - added % means.size()];
    const double off = next.y - closest.at(next.x);
    next.x = 2 * longer.evidence.means.back().x;
    if (next.x > fitting.farthest_x || closest.at(next.x) * means.back().y < 0) break;
    const double larger = std::max(1.0, std::abs(closest.at(next.x)) / next.scale);
    next.scale *= larger;
    next.deviation *= larger;
    next.y = closest.at(next.x) + (std::abs(off) < step ? 0 : off * larger);
    if (step > 0) next.y = means.front().y + step * std::round((next.y - means.front().y) / step);
    longer.evidence.means.push_back(next);
    choose(longer);
    std::vector<Law> left;
    std::ranges::set_intersection(fitting.candidates, longer.candidates, std::back_inserter(left));
    if (!left.empty() && left.size() < reach.left.size()) reach = {next.x, std::move(left)};
  }
  return reach;
}

std::string conclusion(const Fitting& fitting, std::string_view x) {
  const Fit& first = fitting.fits.front();
  const std::string curve = fmt::format("{}, {}", first.growth.formula(x), closeness(first));
  std::string text;
  if (fitting.has_chosen()) {
    text = fmt::format("{}: {}", name_of(first.law(), x), curve);
    if (first.interval && first.law() != Law::constant) {
      text += fmt::format(" ({} {:.3g} to {:.3g} over seeds)",
                          first.law() == Law::power ? "exponent" : "factor", first.interval->first,
                          first.interval->second);
    }
  } else if (fitting.candidates.empty()) {
    text = "cannot tell: no law fits. The closest is " + curve;
  } else {
    const bool is_open = fitting.candidates.size() == fitting.fits.size();
    text = fmt::format("cannot tell: {}. The closest is {}. {}",
                       is_open ? "a constant or any other law" : listed(fitting.candidates, x),
                       curve, advice(fitting, x));
  }
  return fitting.omits_points ? fmt::format("{}. Only {} above 0 is fitted", text, x) : text;
}

}  // namespace lockstep::experiments::detail
