// The files of a sweep's directory.
#pragma once

#include <filesystem>
#include <string_view>
#include <vector>

#include "lockstep/cli/record/summary.hpp"
#include "lockstep/cli/sweep/plan.hpp"

namespace lockstep::detail {

namespace sweep_file {
inline constexpr std::string_view journal = "journal.bin";
inline constexpr std::string_view results = "results.csv";
inline constexpr std::string_view fits = "fits.csv";
inline constexpr std::string_view analysis = "sweep.json";
}  // namespace sweep_file

/// "ok", "invalid", "unchecked" or "failed".
std::string_view status_of(const Json& result);

/// Writes all but the journal, and returns the content of sweep.json.
Json write_sweep_files(const std::filesystem::path& directory, const SweepPlan& plan,
                       const std::vector<Json>& results);

/// report.html, from sweep.json.
void write_sweep_report(const std::filesystem::path& directory);

}  // namespace lockstep::detail
