#pragma once

#include <filesystem>
#include <string_view>

namespace lockstep::experiments::detail {

/// Of everything in a run's or a sweep's directory. Raise it, and keep reading the older ones, on
/// any change.
inline constexpr int current_format = 3;

/// Throws InputError if `version`, found in `file`, is not one that this build reads.
int checked_format(std::string_view version, const std::filesystem::path& file);

}  // namespace lockstep::experiments::detail
