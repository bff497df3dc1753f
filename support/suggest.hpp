#pragma once

#include <span>
#include <string>
#include <string_view>

namespace lockstep::detail {

/// " (did you mean 'x'?)" for the known word nearest to `typed`, or nothing if none is near.
std::string did_you_mean(std::string_view typed, std::span<const std::string> known);

}  // namespace lockstep::detail
