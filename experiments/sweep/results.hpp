// The files of a sweep's directory.
#pragma once

#include "lockstep/experiments/record/folder.hpp"
#include "lockstep/experiments/sweep/search.hpp"

namespace lockstep::experiments::detail {

/// Writes all but the journal and the report, and returns the content of sweep.json.
Json write_sweep_files(Folder& folder, const SweepPlan& plan, const Swept& swept);

/// The content of sweep.json. Throws InputError if it is missing, damaged or of a newer format.
Json read_analysis(const Folder& folder);

bool holds_sweep(const Folder& folder);

}  // namespace lockstep::experiments::detail
