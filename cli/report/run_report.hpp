#pragma once

#include <filesystem>

#include "lockstep/cli/record/summary.hpp"

namespace lockstep::detail {

/// Writes report.html from `summary` and the other files of the run directory.
void write_run_report(const std::filesystem::path& directory, const Json& summary);

}  // namespace lockstep::detail
