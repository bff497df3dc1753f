// All that only records of format 1 need.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "lockstep/experiments/trial/catalogue.hpp"

namespace lockstep::experiments::detail {

/// Format 1 has no manifest. These are the files of a directory that show by their content, and by
/// a checksummed file beside them, that they belong to such a run or sweep.
std::vector<std::string> format_one_files(const std::filesystem::path& directory);

/// Adds the members that name the problem and give the verdict.
void upgrade_format_one(Json& summary, const Catalogue& catalogue);

/// Leaves a replay's result with the outputs that format 1 stored: whole numbers of vertices only.
void reduce_to_format_one(Result& result);

/// Whether a run with this summary may have stored more of the table than is written now.
bool runs_on_in_format_one(const Json& summary, std::string_view file_name);

}  // namespace lockstep::experiments::detail
