// What may differ between a stored run and the command that resumes it.
#pragma once

#include "lockstep/experiments/config/context.hpp"
#include "lockstep/experiments/record/folder.hpp"

namespace lockstep::experiments::detail {

/// Throws InputError if `wanted` has a setting that would give another result than `stored`. Files
/// may have moved.
void require_same_settings(const Folder& folder, const Settings& stored, const Settings& wanted,
                           const Problem* problem);

/// Collective. Throws InputError if the graph file or another input is there and differs from the
/// record's copy, or if `wanted` names a new one that is not there.
void require_same_inputs(const Context& context, const Folder& folder, const Settings& stored,
                         const Settings& wanted);

}  // namespace lockstep::experiments::detail
