#pragma once

#include <string>

#include "lockstep/experiments/algorithm/problem.hpp"

namespace lockstep::experiments {

/// A value of a summary for people: thousands grouped, six digits of a real number, "-" for null.
std::string shown(const Json& value);

/// A summary's member "failures".
std::string failures_in_words(const Json& failures);

/// A summary's member "told".
std::string told_in_words(const Json& told);

}  // namespace lockstep::experiments
