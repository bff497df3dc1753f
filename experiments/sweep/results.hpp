// The files of a finished sweep.
#pragma once

#include "lockstep/experiments/record/folder.hpp"
#include "lockstep/experiments/sweep/analysis.hpp"

namespace lockstep::experiments::detail {

/// Writes all but the journal and the copies of the inputs. Returns the content of sweep.json, with
/// the rows of the runs only if they are wanted.
Json write_sweep_files(Folder& folder, const RunTable& table, Analysis analysis, bool wants_rows);

/// The page, and each chart as SVG. `analysis` need have only the first rows.
void write_sweep_report(Folder& folder, const Json& analysis);

/// The content of sweep.json. Throws InputError if it is missing, damaged or of a newer format.
Json read_analysis(const Folder& folder);

bool holds_sweep(const Folder& folder);

}  // namespace lockstep::experiments::detail
