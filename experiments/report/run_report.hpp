#pragma once

#include <string>

#include "lockstep/experiments/record/folder.hpp"
#include "lockstep/experiments/record/summary.hpp"

namespace lockstep::experiments::detail {

/// report.html, from `summary` and the other files of the run directory. `problem` may be null.
std::string run_report(const Folder& folder, const Json& summary, const Problem* problem);

}  // namespace lockstep::experiments::detail
