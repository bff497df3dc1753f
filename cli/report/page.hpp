#pragma once

#include <filesystem>
#include <string_view>

#include "lockstep/cli/record/summary.hpp"

namespace lockstep::detail {

/// Writes report.html: one page with the scripts, the style and `data` inside it. `render` names
/// the function in page/ that builds it.
void write_report_page(const std::filesystem::path& directory, std::string_view render,
                       const Json& data);

}  // namespace lockstep::detail
