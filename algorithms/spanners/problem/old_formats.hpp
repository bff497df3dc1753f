// What the settings of runs of formats 1 and 2 meant.
#pragma once

#include "lockstep/algorithms/sequential/request/spanner_request.hpp"
#include "lockstep/algorithms/spanners/check/verify.hpp"
#include "lockstep/experiments/settings/settings.hpp"

namespace lockstep::detail {

/// Changes an algorithm's defaults to what a record of that format meant by leaving a setting out.
void restore_old_defaults(int format_version, Settings& settings);

/// Changes the request that `settings` make today to the one that they made in their format.
void restore_old_request(const Settings& settings, SpannerRequest& request);

/// Makes the check find the witness that it found in the format of `settings`.
void restore_old_check(const Settings& settings, VerifyOptions& options);

/// Old records have values for these settings whether or not they had a use, which is no mistake
/// to warn of.
void excuse_old_defaults(const Settings& settings);

}  // namespace lockstep::detail
