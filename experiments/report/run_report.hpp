#pragma once

#include <string>

#include "lockstep/experiments/algorithm/registry.hpp"
#include "lockstep/experiments/record/folder.hpp"
#include "lockstep/experiments/record/summary.hpp"

namespace lockstep::experiments::detail {

/// report.html, from `summary` and the other files of the run directory.
std::string run_report(const Folder& folder, const Json& summary, const Registry& registry);

}  // namespace lockstep::experiments::detail
