#pragma once

#include <string>
#include <string_view>

#include "lockstep/experiments/record/summary.hpp"

namespace lockstep::experiments::detail {

/// One page with the scripts, the style and `data` inside it. `render` names the function in page/
/// that builds it, and `script` is run before that.
std::string report_page(std::string_view render, const Json& data, std::string_view script = {});

}  // namespace lockstep::experiments::detail
