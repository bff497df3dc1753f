// The laws of growth, and the curves that stand for each.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace lockstep::experiments::detail {

/// From the slowest, but for the power, which may have any speed.
enum class Law : std::uint8_t {
  constant,
  log_star,
  log_log,
  log,
  log_squared,
  linear,
  n_log_n,
  power
};

/// Such as "log n", where `x` is "n".
std::string name_of(Law law, std::string_view x);

double log_star(double x);

/// A family of curves with two constants. Each is a straight line once x and y are transformed.
struct Form {
  /// What is a straight line in the feature: y, log2 y, the root of y, or y / x.
  enum class Link : std::uint8_t { plain, logarithm, root, per_x };

  Law law = Law::constant;
  Link link = Link::plain;
  /// Of a power with an added constant.
  double exponent = 0;

  double feature(double x) const;
  /// Not finite for a y that the form cannot take.
  double linked(double x, double y) const;
  double unlinked(double x, double height) const;
  /// How fast y changes with the line's height.
  double gain(double x, double height) const;
};

/// A law has several, since a count seldom lacks terms of a lower order.
std::span<const Form> all_forms();

struct Growth {
  Form form;
  double intercept = 0;
  double slope = 0;

  double height(double x) const { return intercept + slope * form.feature(x); }
  double at(double x) const { return form.unlinked(x, height(x)); }

  /// As docs/sweeps.md writes the laws.
  struct Constants {
    double a = 0;
    double b = 0;
    double shift = 0;
  };
  Constants constants() const;
  std::string formula(std::string_view x) const;
};

struct WeightedHeight {
  double x;
  double height;
  double weight;
};

/// By least squares. None if the points do not fix a line.
std::optional<Growth> line_through(const Form& form, const std::vector<WeightedHeight>& points);

}  // namespace lockstep::experiments::detail
