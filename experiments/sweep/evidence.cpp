// A law stays in the running if one of its curves explains the means. Where seeds differ, that is
// judged by each point's own noise. Where they do not, the curve must round to every value. If no
// law explains them fully, the truth has terms that no form has, or noise that one seed cannot
// show. Then only a law that is far worse than the closest is ruled out.
#include "lockstep/experiments/sweep/evidence.hpp"

#include <algorithm>
#include <boost/math/distributions/chi_squared.hpp>
#include <boost/math/distributions/students_t.hpp>
#include <cmath>
#include <set>

namespace lockstep::experiments::detail {
namespace {

constexpr double significance = 0.005;
/// A relative error that terms of a lower order may always cause.
constexpr double least_error = 0.005;
/// With two or three seeds the noise is known only roughly, but it is not this many times more.
constexpr double beyond_all_noise = 20;
/// Noise is seldom as wide as this.
constexpr double gross_misfit = 0.3;
/// With a larger shift, x (log x + shift) is only a way to write a linear law.
constexpr double greatest_shift = 16;

double squared(double value) { return value * value; }

double misfit_of(const Growth& growth, const Evidence& evidence) {
  double squares = 0;
  for (const Mean& mean : evidence.means)
    squares += squared((growth.at(mean.x) - mean.y) / mean.scale);
  return std::sqrt(squares / static_cast<double>(evidence.means.size()));
}

/// Whether the curve is a true case of its law, and not a way to imitate another.
bool is_typical(const Growth& growth, const Evidence& evidence) {
  if (growth.form.link == Form::Link::root)
    return growth.slope > 0 &&
           growth.at(evidence.means.front().x) < growth.at(evidence.means.back().x);
  if (growth.form.link != Form::Link::per_x) return true;
  return growth.slope > 0 && growth.intercept <= greatest_shift * growth.slope;
}

class NoiseTest {
 public:
  /// A constant is rounded alike at every x, so for it rounding is only noise that seeds may hide.
  NoiseTest(const Evidence& evidence, bool is_of_constant) : evidence_(evidence) {
    double widest_deviation = 0;
    for (const Mean& mean : evidence.means)
      widest_deviation = std::max(widest_deviation, mean.deviation / mean.scale);
    for (const Mean& mean : evidence.means) {
      const double scale = mean.scale;
      const double deviation = mean.runs > 1 ? mean.deviation : widest_deviation * scale;
      // Noise that is nearly as wide as a step averages the rounding away.
      const double rounding = std::max(0.0, evidence.step - 1.5 * deviation);
      const auto runs = static_cast<double>(mean.runs);
      variances_.push_back(squared(deviation) / runs +
                           squared(rounding) / (is_of_constant ? 4 * runs : 12) +
                           squared(least_error * scale));
      widest_error_ = std::max(widest_error_, std::sqrt(variances_.back()) / scale);
    }
  }

  bool passes(const Fit& fit) const {
    if (fit.misfit > beyond_all_noise * widest_error_) return false;
    const std::vector<Mean>& means = evidence_.means;
    const std::size_t constants = fit.law() == Law::constant ? 1 : 2;
    const double limit = quantile(
        boost::math::chi_squared(static_cast<double>(means.size() - constants)), 1 - significance);
    if (descends_below(fit.growth, limit)) return true;
    // The surprise has several minima, one for each way to take some points for outliers.
    const Form& form = fit.growth.form;
    const auto anchor = [&](std::size_t at) {
      return WeightedHeight{means[at].x, form.linked(means[at].x, means[at].y), 1};
    };
    for (std::size_t first = 0; first < means.size(); first += 1 + means.size() / 8) {
      const std::size_t second = constants == 1 ? first : (first + means.size() / 2) % means.size();
      const auto start = line_through(form, {anchor(first), anchor(second)});
      if (start && descends_below(*start, limit)) return true;
    }
    return false;
  }

 private:
  /// By iteratively reweighted least squares. The surprise is the sum of the squares of the normal
  /// scores that are as likely as the points' Student scores, by Wallace's formula.
  bool descends_below(Growth growth, double limit) const {
    constexpr int most_steps = 12;
    for (int step = 0; step < most_steps; ++step) {
      double surprise = 0;
      std::vector<WeightedHeight> targets;
      for (std::size_t at = 0; at < variances_.size(); ++at) {
        const Mean& mean = evidence_.means[at];
        const double freedom = std::max(1.0, static_cast<double>(mean.runs) - 1);
        const double error = mean.y - growth.at(mean.x);
        const double excess = squared(error) / variances_[at] / freedom;
        surprise += squared((8 * freedom + 1) / (8 * freedom + 3)) * freedom * std::log1p(excess);
        const double height = growth.height(mean.x);
        const double gain = growth.form.gain(mean.x, height);
        targets.push_back(
            {mean.x, height + error / gain, squared(gain) / variances_[at] / (1 + excess)});
      }
      if (surprise <= limit) return true;
      const auto next = line_through(growth.form, targets);
      if (!next) break;
      growth = *next;
    }
    return false;
  }

  const Evidence& evidence_;
  /// Of each mean.
  std::vector<double> variances_;
  double widest_error_ = 0;
};

/// Whether some line passes between the bounds at all points: then no pair of them asks for a
/// steeper one than another pair allows.
bool rounds_to_all(const Form& form, const Evidence& evidence, double step) {
  // A form without an added constant cannot make up for rounding that always goes one way.
  const double reach = (form.link == Form::Link::plain ? 0.499 : 0.999) * step;
  struct Gate {
    double feature;
    double low;
    double high;
  };
  std::vector<Gate> gates;
  constexpr std::size_t most_gates = 500;
  for (std::size_t at = 0; at < evidence.means.size();
       at += 1 + evidence.means.size() / most_gates) {
    const Mean& mean = evidence.means[at];
    const double low = form.linked(mean.x, mean.y - reach);
    gates.push_back({form.feature(mean.x), std::isnan(low) ? -HUGE_VAL : low,
                     form.linked(mean.x, mean.y + reach)});
    if (std::isnan(gates.back().high)) return false;
  }
  double least_slope = -HUGE_VAL;
  double most_slope = HUGE_VAL;
  for (const Gate& left : gates) {
    for (const Gate& right : gates) {
      const double width = right.feature - left.feature;
      if (width == 0 && left.low > right.high) return false;
      if (width <= 0) continue;
      least_slope = std::max(least_slope, (right.low - left.high) / width);
      most_slope = std::min(most_slope, (right.high - left.low) / width);
    }
  }
  return least_slope <= most_slope;
}

std::set<double> levels_of(const Evidence& evidence) {
  std::set<double> levels;
  for (const Mean& mean : evidence.means) levels.insert(mean.y);
  return levels;
}

/// How far from a law the values may have been rounded, though one hits them all. Three times a
/// rounded number moves in steps of 3, but so does 3 x.
double step_beside_exact_fit(const std::set<double>& levels) {
  const double low = *levels.begin();
  const double high = *levels.rbegin();
  const auto count = static_cast<double>(levels.size());
  return high >= 3 * low && (count >= 6 || high - low >= 2 * (count - 1)) ? 0 : 1;
}

/// A count of order log* x takes its few steps at other places than log* x itself, and takes more
/// of them while x is tiny. It may take none within reach.
bool climbs_as_log_star(const Evidence& evidence) {
  const Mean& first = evidence.means.front();
  const Mean& last = evidence.means.back();
  const double steps = log_star(last.x) - log_star(first.x);
  return std::ranges::is_sorted(evidence.means, {}, &Mean::y) &&
         last.y - first.y <= evidence.step * (steps + (first.x < 16 ? 3 : 2));
}

/// What the closest law leaves is taken for the noise.
void admit_near_closest(const Evidence& evidence, std::vector<Fit>& fits) {
  double closest = HUGE_VAL;
  for (const Fit& fit : fits) {
    // The one step of log* x may swallow an outlier, and so hide the noise.
    if (fit.law() != Law::log_star) closest = std::min(closest, std::max(least_error, fit.misfit));
  }
  const auto freedom = static_cast<double>(evidence.means.size() - 2);
  const double limit = quantile(boost::math::students_t(freedom), 1 - significance / 5);
  // With three or four points, the first bound allows almost anything.
  const double most = std::min(closest * std::sqrt(1 + squared(limit) / freedom),
                               std::max(gross_misfit, 5 * closest));
  for (Fit& fit : fits) fit.plausible |= fit.misfit <= most;
}

void mark_plausible(const Evidence& evidence, std::vector<Fit>& fits) {
  if (evidence.is_noisy()) {
    for (Fit& fit : fits)
      fit.plausible = NoiseTest(evidence, fit.law() == Law::constant).passes(fit);
    if (std::ranges::none_of(fits, &Fit::plausible)) admit_near_closest(evidence, fits);
    return;
  }
  const std::set<double> levels = levels_of(evidence);
  // With fewer levels, an exact fit may well be chance.
  const bool is_exact = levels.size() >= 4 && std::ranges::any_of(fits, &Fit::is_exact);
  const double step =
      is_exact ? std::min(evidence.step, step_beside_exact_fit(levels)) : evidence.step;
  for (Fit& fit : fits) {
    const Form& form = fit.growth.form;
    if (levels.size() == 1) {
      // That rules out only what would have risen by a whole step.
      fit.plausible = form.law <= Law::log && form.feature(evidence.means.back().x) <
                                                  form.feature(evidence.means.front().x) + 1;
    } else {
      fit.plausible = fit.is_exact() || (step > 0 && rounds_to_all(form, evidence, step));
    }
    if (form.law == Law::log_star) fit.plausible |= climbs_as_log_star(evidence);
  }
  if (levels.size() == 1 || is_exact) return;
  admit_near_closest(evidence, fits);
  // Where several seeds agree at each x, a change is no noise. One run can show only a trend.
  const bool has_trend =
      levels.size() > 2 && (std::ranges::is_sorted(evidence.means, {}, &Mean::y) ||
                            std::ranges::is_sorted(evidence.means, std::greater(), &Mean::y));
  Fit& constant = fits.front();
  constant.plausible |= !has_trend && constant.misfit <= gross_misfit;
  constant.plausible &= std::ranges::min(evidence.means, {}, &Mean::runs).runs <= 2;
}

}  // namespace

bool Evidence::is_noisy() const {
  return std::ranges::any_of(means, [](const Mean& mean) { return mean.deviation > 0; });
}

std::optional<Growth> closest_of(const Form& form, const Evidence& evidence) {
  std::vector<WeightedHeight> points;
  for (const Mean& mean : evidence.means) {
    const double height = form.linked(mean.x, mean.y);
    points.push_back({mean.x, height, squared(form.gain(mean.x, height) / mean.scale)});
  }
  return line_through(form, points);
}

std::vector<Fit> weigh_laws(const Evidence& evidence) {
  std::vector<Fit> fits;
  for (const Form& form : all_forms()) {
    if (!evidence.has_iterated_logs && (form.law == Law::log_star || form.law == Law::log_log))
      continue;
    std::optional<Growth> growth = closest_of(form, evidence);
    // Where log* x does not change, it is as good as the constant.
    if (!growth && form.law == Law::log_star) growth = {form, fits.front().growth.intercept, 0};
    if (!growth || !is_typical(*growth, evidence)) continue;
    if (const double misfit = misfit_of(*growth, evidence); std::isfinite(misfit))
      fits.push_back({*growth, misfit});
  }
  if (fits.empty() || fits.front().law() != Law::constant) return {};
  mark_plausible(evidence, fits);

  std::ranges::stable_sort(fits, {}, [](const Fit& fit) {
    return std::pair(!fit.plausible, fit.is_exact() ? 0 : fit.misfit);
  });
  std::set<Law> seen;
  std::erase_if(fits, [&](const Fit& fit) { return !seen.insert(fit.law()).second; });
  return fits;
}

}  // namespace lockstep::experiments::detail
