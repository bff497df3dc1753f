// Logarithm and exponential from the four basic operations alone. The C library's differ in the
// last bit between versions and processors, and results here must not.
#pragma once

namespace lockstep {

/// The natural logarithm of a positive, finite number, to about 1e-15.
double portable_log(double x);

/// e to the power x, to about 1e-13.
double portable_exp(double x);

}  // namespace lockstep
