// Laws are fitted to the means by relative error, and ranked by Akaike's criterion. A law is ruled
// out if it trails the best by a clear margin, and hardly ever wins when the seeds are resampled.
#include "lockstep/cli/sweep/fit.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "lockstep/sim/support/random.hpp"

namespace lockstep::detail {
namespace {

constexpr std::array all_laws = {Law::constant, Law::log, Law::log_squared, Law::power};
constexpr std::size_t resamplings = 400;
constexpr double tail = 0.025;
/// On Akaike's scale: a likelihood ratio of 20.
constexpr double clear_margin = 6;
/// Relative errors below this are not evidence: counts are whole numbers.
constexpr double least_misfit = 1e-3;
constexpr double poor_misfit = 0.1;

using Means = std::vector<std::pair<double, double>>;

double feature(Law law, double x) {
  if (law == Law::constant) return 0;
  return law == Law::log_squared ? std::log2(x) * std::log2(x) : std::log2(x);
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

Fit fit_one(Law law, const Means& means) {
  if (law == Law::power) {
    const Line line = regress(
        law, means, [](double y) { return std::log2(y); }, [](double) { return 1.0; });
    return with_misfit({law, std::exp2(line.intercept), line.slope}, means);
  }
  const auto same = [](double y) { return y; };
  const Line line = regress(law, means, same, same);
  const Fit fit = with_misfit({law, line.intercept, line.slope}, means);
  if (law != Law::log_squared) return fit;
  // A product of two counts like ln(n/d) has a large term in log n, and would pass for that law.
  const auto root = [](double y) { return std::sqrt(y); };
  const Line roots = regress(Law::log, means, root, root);
  const Fit shifted =
      with_misfit({law, 0, roots.slope * roots.slope, roots.intercept / roots.slope}, means);
  return shifted.misfit < fit.misfit ? shifted : fit;
}

/// Lower is better. The error's size is estimated too, which uses up two of the points.
double score(const Fit& fit, std::size_t points) {
  return 2 * (static_cast<double>(points) - 2) * std::log(std::max(fit.misfit, least_misfit)) +
         (fit.law == Law::constant ? 2 : 4);
}

std::vector<Fit> fit_all(const Means& means) {
  std::vector<Fit> fits;
  fits.reserve(all_laws.size());
  for (const Law law : all_laws) fits.push_back(fit_one(law, means));
  std::ranges::stable_sort(fits, {}, [&](const Fit& fit) { return score(fit, means.size()); });
  return fits;
}

/// Sets the intervals, and marks the laws that win often enough.
void resample_seeds(const Samples& samples, std::vector<Fit>& fits) {
  RandomStream random(0, "bootstrap");
  std::map<Law, std::vector<double>> constants;
  std::map<Law, double> wins;
  for (std::size_t trial = 0; trial < resamplings; ++trial) {
    Means means;
    for (const auto& [x, values] : samples) {
      std::vector<double> drawn(values.size());
      for (double& value : drawn) value = values[random.below(values.size())];
      means.emplace_back(x, mean_of(drawn));
    }
    const std::vector<Fit> refits = fit_all(means);
    wins[refits.front().law] += 1.0 / resamplings;
    for (const Fit& fit : refits)
      constants[fit.law].push_back(fit.law == Law::constant ? fit.a : fit.b);
  }
  for (Fit& fit : fits) {
    std::vector<double>& values = constants[fit.law];
    std::ranges::sort(values);
    const auto skipped = static_cast<std::size_t>(tail * resamplings);
    fit.interval = {values[skipped], values[resamplings - 1 - skipped]};
    fit.plausible = wins[fit.law] > 2 * tail;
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
  return fmt::format("{} {}",
                     law == Law::log     ? "log"
                     : law == Law::power ? "a power of"
                                         : "log^2",
                     x);
}

std::string Fit::formula(std::string_view x) const {
  if (law == Law::constant) return fmt::format("{:.4g}", a);
  if (shift != 0) {
    return fmt::format("{:.4g} (log2 {} {} {:.3g})^2", b, x, shift < 0 ? '-' : '+',
                       std::abs(shift));
  }
  if (law == Law::power) return fmt::format("{:.3g} {}^{:.3g}", a, x, b);
  return fmt::format("{:.4g} {} {:.4g} {}", a, b < 0 ? '-' : '+', std::abs(b),
                     law == Law::log ? fmt::format("log2 {}", x) : fmt::format("(log2 {})^2", x));
}

std::vector<Fit> fit_laws(const Samples& samples) {
  Means means;
  bool has_repeats = false;
  for (const auto& [x, values] : samples) {
    if (x <= 0 || std::ranges::min(values) <= 0) return {};
    means.emplace_back(x, mean_of(values));
    has_repeats |= values.size() > 1;
  }
  if (means.size() < 3) return {};
  std::vector<Fit> fits = fit_all(means);
  if (has_repeats) resample_seeds(samples, fits);
  // With b = 0 every law is the constant, and no rival to it.
  const bool is_flat = fits.front().law == Law::constant && fits.front().misfit < least_misfit;
  for (Fit& fit : fits) {
    fit.plausible |= score(fit, means.size()) < score(fits.front(), means.size()) + clear_margin;
    if (is_flat) fit.plausible = fit.law == Law::constant;
  }
  return fits;
}

std::string conclusion(const std::vector<Fit>& fits, std::string_view x) {
  const Fit& best = fits.front();
  std::string text = fmt::format("{} fits best, to {:.1f}%", best.name(x), 100 * best.misfit);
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
  return text + fmt::format("; the data cannot tell it from {}", fmt::join(rivals, " or "));
}

}  // namespace lockstep::detail
