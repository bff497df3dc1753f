#pragma once

#include <string>

#include "lockstep/experiments/record/summary.hpp"

namespace lockstep::experiments::detail {

/// A chart that add_chart made, as a file for a paper. It needs no browser.
std::string chart_svg(const Json& chart);

}  // namespace lockstep::experiments::detail
