#pragma once

#include <string>

#include "lockstep/experiments/record/folder.hpp"
#include "lockstep/experiments/record/summary.hpp"
#include "lockstep/experiments/trial/catalogue.hpp"

namespace lockstep::experiments::detail {

/// report.html, from `summary` and the other files of the run directory.
std::string run_report(const Folder& folder, const Json& summary, const Catalogue& catalogue);

}  // namespace lockstep::experiments::detail
