#include "lockstep/experiments/sweep/sample.hpp"

#include <boost/math/distributions/students_t.hpp>
#include <cmath>

namespace lockstep::experiments::detail {

// Summed as differences from the first, so that equal values have themselves as their mean.
double mean_of(std::span<const double> values) {
  double sum = 0;
  for (const double value : values) sum += value - values.front();
  return values.front() + sum / static_cast<double>(values.size());
}

double deviation_of(std::span<const double> values) {
  const double mean = mean_of(values);
  double squares = 0;
  for (const double value : values) squares += (value - mean) * (value - mean);
  return squares == 0 ? 0 : std::sqrt(squares / static_cast<double>(values.size() - 1));
}

double margin_of(std::span<const double> values) {
  const auto count = static_cast<double>(values.size());
  return quantile(boost::math::students_t(count - 1), 0.975) * deviation_of(values) /
         std::sqrt(count);
}

}  // namespace lockstep::experiments::detail
