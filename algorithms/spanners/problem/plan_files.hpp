// The tables that the settings `demands`, `reliable` and `risk_groups` name.
#pragma once

#include "lockstep/experiments/input/edge_files.hpp"

namespace lockstep::detail {

/// Those that are set. As plain CSV, the first has the columns source, target, stretch and limit,
/// the second has the file's own rows, and the third has group, source and target.
std::vector<experiments::SideFile> plan_files(const Settings& settings);

}  // namespace lockstep::detail
