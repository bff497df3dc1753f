#include "lockstep/experiments/sweep/law.hpp"

#include <fmt/format.h>

#include <array>
#include <cmath>
#include <numbers>

namespace lockstep::experiments::detail {
namespace {

using Link = Form::Link;

/// Four digits, or all that stand before the point.
std::string coefficient(double value) {
  const bool is_long = std::abs(value) >= 1000 && std::abs(value) < 1e12;
  return is_long ? fmt::format("{:.0f}", value) : fmt::format("{:.4g}", value);
}

std::string sum_of(double constant, double factor, std::string_view term) {
  const std::string size = coefficient(std::abs(factor));
  const std::string product = size == "1" ? std::string(term) : fmt::format("{} {}", size, term);
  if (constant == 0) return (factor < 0 ? "-" : "") + product;
  return fmt::format("{} {} {}", coefficient(constant), factor < 0 ? '-' : '+', product);
}

}  // namespace

std::string name_of(Law law, std::string_view x) {
  constexpr std::array names = {"constant",  "log* {0}", "log log {0}", "log {0}",
                                "log^2 {0}", "linear",   "{0} log {0}", "a power of {0}"};
  return fmt::format(fmt::runtime(names.at(static_cast<std::size_t>(law))), x);
}

double log_star(double x) { return x <= 1 ? 0 : 1 + log_star(std::log2(x)); }

double Form::feature(double x) const {
  const double log = std::log2(x);
  if (link != Link::plain) return log;
  switch (law) {
    case Law::constant:
      return 0;
    case Law::log_star:
      return log_star(x);
    case Law::log_log:
      return log <= 1 ? 0 : std::log2(log);
    case Law::log:
      return log;
    case Law::log_squared:
      return log * log;
    case Law::linear:
      return x;
    case Law::n_log_n:
      return x * log;
    case Law::power:
      return std::pow(x, exponent);
  }
  return 0;
}

double Form::linked(double x, double y) const {
  if (link == Link::logarithm) return std::log2(y);
  if (link == Link::root) return std::sqrt(y);
  return link == Link::per_x ? y / x : y;
}

double Form::unlinked(double x, double height) const {
  if (link == Link::logarithm) return std::exp2(height);
  if (link == Link::root) return height * height;
  return link == Link::per_x ? height * x : height;
}

double Form::gain(double x, double height) const {
  if (link == Link::logarithm) return std::exp2(height) * std::numbers::ln2;
  if (link == Link::root) return 2 * height;
  return link == Link::per_x ? x : 1;
}

std::span<const Form> all_forms() {
  static constexpr std::array forms = {Form{Law::constant},
                                       Form{Law::log_star},
                                       Form{Law::log_log},
                                       Form{Law::log},
                                       Form{Law::log_squared},
                                       Form{Law::log_squared, Link::root},
                                       Form{Law::linear},
                                       Form{Law::n_log_n},
                                       Form{Law::n_log_n, Link::per_x},
                                       Form{Law::power, Link::logarithm},
                                       Form{Law::power, Link::plain, 1.0 / 3},
                                       Form{Law::power, Link::plain, 0.5},
                                       Form{Law::power, Link::plain, 2}};
  return forms;
}

Growth::Constants Growth::constants() const {
  // What rounding errors leave of a constant that is 0.
  const double added = std::abs(intercept) < 1e-6 * std::abs(slope) ? 0 : intercept;
  if (form.link == Link::logarithm) return {std::exp2(intercept), slope};
  if (form.link == Link::root) return {0, slope * slope, slope == 0 ? 0 : added / slope};
  if (form.link == Link::per_x) return {0, slope, slope == 0 ? 0 : added / slope};
  if (form.law == Law::power) return {slope, form.exponent, added};
  return {added, slope};
}

std::string Growth::formula(std::string_view x) const {
  const auto [a, b, shift] = constants();
  const std::string log =
      shift == 0 ? fmt::format("log2 {}", x)
                 : fmt::format("(log2 {} {} {:.3g})", x, shift < 0 ? '-' : '+', std::abs(shift));
  switch (form.law) {
    case Law::constant:
      return coefficient(a);
    case Law::log_star:
      return sum_of(a, b, fmt::format("log* {}", x));
    case Law::log_log:
      return sum_of(a, b, "log2 " + log);
    case Law::log:
      return sum_of(a, b, log);
    case Law::log_squared:
      return sum_of(a, b, (shift == 0 ? '(' + log + ')' : log) + "^2");
    case Law::linear:
      return sum_of(a, b, x);
    case Law::n_log_n:
      return sum_of(a, b, fmt::format("{} {}", x, log));
    case Law::power:
      return sum_of(shift, a, fmt::format("{}^{:.3g}", x, b));
  }
  return {};
}

std::optional<Growth> line_through(const Form& form, const std::vector<WeightedHeight>& points) {
  // One pass, by West's updates, which keep their digits where the weights differ widely.
  double total = 0;
  double mean_feature = 0;
  double mean_height = 0;
  double spread = 0;
  double covariance = 0;
  for (const auto& [x, height, weight] : points) {
    if (!std::isfinite(height) || !(weight > 0)) continue;
    const double feature_step = form.feature(x) - mean_feature;
    const double height_step = height - mean_height;
    const double share = weight / (total + weight);
    spread += total * share * feature_step * feature_step;
    covariance += total * share * feature_step * height_step;
    mean_feature += share * feature_step;
    mean_height += share * height_step;
    total += weight;
  }
  if (total == 0 || (spread == 0 && form.law != Law::constant)) return std::nullopt;
  const double slope = spread == 0 ? 0 : covariance / spread;
  const Growth growth{form, mean_height - slope * mean_feature, slope};
  return std::isfinite(growth.intercept) ? std::optional(growth) : std::nullopt;
}

}  // namespace lockstep::experiments::detail
