#pragma once

#include <filesystem>

#include "lockstep/experiments/config/context.hpp"

namespace lockstep::experiments {

/// Writes the report.html of a run's or a sweep's directory again, and returns its path.
std::filesystem::path report(const Context& context, const std::filesystem::path& directory);

}  // namespace lockstep::experiments
