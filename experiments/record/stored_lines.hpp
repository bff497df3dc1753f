#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace lockstep::experiments::detail {

/// The rows of a stored CSV file whose first field, or with `at_either_end` whose second, is
/// written as `field`. The file may have millions of rows, so only the blocks that may hold one are
/// parsed.
std::string stored_lines_naming(const std::filesystem::path& file, std::string_view field,
                                bool at_either_end);

}  // namespace lockstep::experiments::detail
