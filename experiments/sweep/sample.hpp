// What the values of one figure over some seeds say of its mean.
#pragma once

#include <span>

namespace lockstep::experiments::detail {

double mean_of(std::span<const double> values);

/// Exactly 0 if all are the same, or there is only one.
double deviation_of(std::span<const double> values);

/// Half the width of Student's 95% interval for the mean. It needs two values.
double margin_of(std::span<const double> values);

}  // namespace lockstep::experiments::detail
