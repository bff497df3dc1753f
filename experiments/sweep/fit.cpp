// Laws are fitted to the means by relative error. One is ruled out if it leaves so much more error
// than the closest that noise would do that under once in a hundred times. The noise is estimated
// from the spread over seeds and from what the closest law leaves, whichever says more.
#include "lockstep/experiments/sweep/fit.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <boost/math/distributions/students_t.hpp>
#include <cmath>
#include <numeric>

#include "lockstep/support/random.hpp"

namespace lockstep::experiments::detail {
namespace {

constexpr std::array all_laws = {Law::constant, Law::log,      Law::power,      Law::n_log_n,
                                 Law::log_log,  Law::log_star, Law::log_squared};
constexpr std::size_t resamplings = 400;
constexpr double tail = 0.025;
constexpr double significance = 0.01;
/// Relative errors below this are not evidence: counts are whole numbers.
constexpr double least_misfit = 1e-3;
constexpr double poor_misfit = 0.1;

using Means = std::vector<std::pair<double, double>>;

double log_star(double x) { return x <= 1 ? 0 : 1 + log_star(std::log2(x)); }

double feature(Law law, double x) {
  const double log = std::log2(x);
  switch (law) {
    case Law::constant:
      return 0;
    case Law::log:
    case Law::power:
      return log;
    case Law::n_log_n:
      return x * log;
    case Law::log_log:
      return std::log2(log);
    case Law::log_star:
      return log_star(x);
    case Law::log_squared:
      return log * log;
  }
  return 0;
}

struct Line {
  double intercept;
  double slope;
};

/// Least squares of target(y) on the law's feature, with errors measured in units of scale(y).
Line regress(Law law, const Means& means, double (*target)(double), double (*scale)(double)) {
  const auto weighted_sum = [&](const auto& term) {
    double sum = 0;
    for (const auto& [x, y] : means)
      sum += term(feature(law, x), target(y)) / (scale(y) * scale(y));
    return sum;
  };
  const double weight = weighted_sum([](double, double) { return 1; });
  const double mean_u = weighted_sum([](double u, double) { return u; }) / weight;
  const double mean_v = weighted_sum([](double, double v) { return v; }) / weight;
  const double spread = weighted_sum([&](double u, double) { return (u - mean_u) * (u - mean_u); });
  const double covariance =
      weighted_sum([&](double u, double v) { return (u - mean_u) * (v - mean_v); });
  const double slope = spread > 0 ? covariance / spread : 0;
  return {mean_v - slope * mean_u, slope};
}

Fit with_misfit(Fit fit, const Means& means) {
  for (const auto& [x, y] : means) fit.misfit += std::pow(fit.at(x) / y - 1, 2);
  fit.misfit = std::sqrt(fit.misfit / static_cast<double>(means.size()));
  return fit;
}

Fit fit_one(Law law, const Means& means, bool shifted) {
  if (law == Law::power) {
    const Line line = regress(
        law, means, [](double y) { return std::log2(y); }, [](double) { return 1.0; });
    return with_misfit({law, std::exp2(line.intercept), line.slope}, means);
  }
  if (law == Law::n_log_n) {
    double log_factor = 0;
    for (const auto& [x, y] : means) log_factor += std::log(y / feature(law, x));
    return with_misfit({law, 0, std::exp(log_factor / static_cast<double>(means.size()))}, means);
  }
  const auto same = [](double y) { return y; };
  const Line line = regress(law, means, same, same);
  if (!shifted) return with_misfit({law, line.intercept, line.slope}, means);
  const auto root = [](double y) { return std::sqrt(y); };
  const Line roots = regress(Law::log, means, root, root);
  return with_misfit({law, 0, roots.slope * roots.slope, roots.intercept / roots.slope}, means);
}

/// Those that are defined at every x, in order of misfit.
std::vector<Fit> fit_all(const Means& means) {
  std::vector<Fit> fits;
  for (const Law law : all_laws) {
    Fit fit = fit_one(law, means, false);
    // A product of two counts like ln(n/d) has a large term in log n, and would pass for that law.
    if (law == Law::log_squared) {
      if (const Fit shifted = fit_one(law, means, true); shifted.misfit < fit.misfit) fit = shifted;
    }
    const bool is_constant_here = law == Law::log_star && fit.b == 0;
    if (std::isfinite(fit.misfit) && !is_constant_here) fits.push_back(fit);
  }
  std::ranges::stable_sort(fits, {}, &Fit::misfit);
  return fits;
}

/// The variance of a mean's relative error, and the degrees of freedom of that estimate.
std::pair<double, double> noise_of(const Samples& samples, double closest_misfit) {
  const auto points = static_cast<double>(samples.size());
  double of_seeds = 0;
  double seed_freedom = 0;
  for (const auto& [x, values] : samples) {
    const auto count = static_cast<double>(values.size());
    const double mean = mean_of(values);
    double squares = 0;
    for (const double value : values) squares += std::pow(value / mean - 1, 2);
    of_seeds += squares / count;
    // Seeds that all agree say nothing of how far a law may be from whole numbers.
    if (std::ranges::min(values) != std::ranges::max(values)) seed_freedom += count - 1;
  }
  if (seed_freedom > 0) of_seeds /= seed_freedom;
  const double of_closest = closest_misfit * closest_misfit * points / (points - 2);
  return {std::max({of_seeds, of_closest, least_misfit * least_misfit}), seed_freedom + points - 2};
}

/// `fits` are in order of misfit.
void mark_plausible(const Samples& samples, std::vector<Fit>& fits) {
  const double closest = fits.front().misfit;
  const auto [variance, freedom] = noise_of(samples, closest);
  const double limit = quantile(boost::math::students_t(freedom), 1 - significance / 2);
  const auto constant = std::ranges::find(fits, Law::constant, &Fit::law);
  const bool is_flat = constant->misfit < least_misfit;
  for (Fit& fit : fits) {
    const double excess =
        static_cast<double>(samples.size()) * (fit.misfit * fit.misfit - closest * closest);
    // With b = 0 a law is the constant, and no rival to it.
    fit.plausible = is_flat ? fit.law == Law::constant : excess <= limit * limit * variance;
  }
}

void set_intervals(const Samples& samples, std::vector<Fit>& fits) {
  RandomStream random(0, "bootstrap");
  std::map<Law, std::vector<double>> constants;
  for (std::size_t trial = 0; trial < resamplings; ++trial) {
    Means means;
    for (const auto& [x, values] : samples) {
      double sum = 0;
      for (std::size_t draw = 0; draw < values.size(); ++draw)
        sum += values[random.below(values.size())];
      means.emplace_back(x, sum > 0 ? sum / static_cast<double>(values.size()) : mean_of(values));
    }
    for (const Fit& fit : fits) {
      const Fit again = fit_one(fit.law, means, fit.shift != 0);
      constants[fit.law].push_back(fit.law == Law::constant ? again.a : again.b);
    }
  }
  for (Fit& fit : fits) {
    std::vector<double>& values = constants[fit.law];
    std::ranges::sort(values);
    const auto skipped = static_cast<std::size_t>(tail * resamplings);
    fit.interval = {values[skipped], values[resamplings - 1 - skipped]};
  }
}

}  // namespace

double mean_of(const std::vector<double>& values) {
  return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

double Fit::at(double x) const {
  if (law == Law::log_squared) return a + b * std::pow(std::log2(x) + shift, 2);
  return law == Law::power ? a * std::pow(x, b) : a + b * feature(law, x);
}

std::string Fit::name(std::string_view x) const {
  if (law == Law::constant) return "constant";
  if (law == Law::n_log_n) return fmt::format("{0} log {0}", x);
  const std::map<Law, std::string_view> words = {{Law::log, "log"},
                                                 {Law::power, "a power of"},
                                                 {Law::log_log, "log log"},
                                                 {Law::log_star, "log*"},
                                                 {Law::log_squared, "log^2"}};
  return fmt::format("{} {}", words.at(law), x);
}

std::string Fit::formula(std::string_view x) const {
  if (law == Law::constant) return fmt::format("{:.4g}", a);
  if (shift != 0) {
    return fmt::format("{:.4g} (log2 {} {} {:.3g})^2", b, x, shift < 0 ? '-' : '+',
                       std::abs(shift));
  }
  if (law == Law::power) return fmt::format("{:.3g} {}^{:.3g}", a, x, b);
  if (law == Law::n_log_n) return fmt::format("{0:.4g} {1} log2 {1}", b, x);
  const std::string term = law == Law::log_squared ? fmt::format("(log2 {})^2", x)
                           : law == Law::log_star  ? fmt::format("log* {}", x)
                           : law == Law::log_log   ? fmt::format("log2 log2 {}", x)
                                                   : fmt::format("log2 {}", x);
  return fmt::format("{:.4g} {} {:.4g} {}", a, b < 0 ? '-' : '+', std::abs(b), term);
}

std::vector<Fit> fit_laws(const Samples& samples) {
  Means means;
  bool has_repeats = false;
  for (const auto& [x, values] : samples) {
    if (x <= 0 || std::ranges::min(values) < 0 || mean_of(values) <= 0) return {};
    means.emplace_back(x, mean_of(values));
    has_repeats |= values.size() > 1;
  }
  if (means.size() < 3) return {};
  std::vector<Fit> fits = fit_all(means);
  if (std::ranges::count(fits, Law::constant, &Fit::law) == 0) return {};
  mark_plausible(samples, fits);
  if (has_repeats) set_intervals(samples, fits);
  // Where no law is close, few are ruled out, and being simple is no excuse for missing by far.
  const double tolerable = std::max(poor_misfit, 2 * fits.front().misfit);
  const auto simplest = std::ranges::min_element(fits, {}, [&](const Fit& fit) {
    return std::pair(!fit.plausible || fit.misfit > tolerable, fit.law);
  });
  std::rotate(fits.begin(), simplest, simplest + 1);
  return fits;
}

std::string conclusion(const std::vector<Fit>& fits, std::string_view x) {
  const Fit& best = fits.front();
  std::string text =
      fmt::format("{} is the simplest law that fits, to {:.1f}%", best.name(x), 100 * best.misfit);
  if (best.interval && best.law != Law::constant) {
    text += fmt::format(" ({} {:.3g} to {:.3g} over seeds)",
                        best.law == Law::power ? "exponent" : "slope", best.interval->first,
                        best.interval->second);
  }
  if (best.misfit > poor_misfit) text += ", which is a poor fit";
  std::vector<std::string> rivals;
  for (const Fit& fit : fits) {
    if (fit.plausible && &fit != &best) rivals.push_back(fit.name(x));
  }
  if (rivals.empty()) return text + "; the other laws are ruled out";
  return text + fmt::format("; the data cannot tell it from {}", fmt::join(rivals, ", "));
}

}  // namespace lockstep::experiments::detail
