#pragma once

#include <filesystem>
#include <string_view>

#include "lockstep/experiments/algorithm/registry.hpp"

namespace lockstep::experiments::detail {

/// Of everything in a run's or a sweep's directory. Raise it, and keep reading the older ones, on
/// any change.
inline constexpr int current_format = 3;

/// Throws InputError if `version`, found in `file`, is not one that this build reads.
int checked_format(std::string_view version, const std::filesystem::path& file);

/// Changes an algorithm's settings at their defaults to those that a record of that format had.
void restore_old_settings(const Registry& registry, int format_version, Settings& settings);

}  // namespace lockstep::experiments::detail
