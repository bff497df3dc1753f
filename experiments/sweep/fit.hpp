// Which law of growth a measured quantity follows, and which the data cannot rule out.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace lockstep::experiments::detail {

/// From the simplest:  a;  a + b log2 x;  a x^b;  b x log2 x;  a + b log2 log2 x;  a + b log* x;
/// a + b (log2 x + shift)^2 with a or shift zero.
enum class Law : std::uint8_t { constant, log, power, n_log_n, log_log, log_star, log_squared };

struct Fit {
  Law law = Law::constant;
  double a = 0;
  double b = 0;
  double shift = 0;
  /// The root mean square of the relative errors at the means.
  double misfit = 0;
  /// 95%, over seeds, for b; for a if the law is the constant. None with one seed.
  std::optional<std::pair<double, double>> interval{};
  /// Whether the data leave this law in the running.
  bool plausible = false;

  double at(double x) const;
  std::string name(std::string_view x) const;
  std::string formula(std::string_view x) const;
};

/// For each x, one value for each seed.
using Samples = std::map<double, std::vector<double>>;

/// The simplest law that the data allow, and then the others, the closest first. None unless there
/// are three values of x, and x and the means are positive.
std::vector<Fit> fit_laws(const Samples& samples);

/// One sentence on what fit_laws found.
std::string conclusion(const std::vector<Fit>& fits, std::string_view x);

double mean_of(const std::vector<double>& values);

}  // namespace lockstep::experiments::detail
