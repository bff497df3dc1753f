#pragma once

#include "lockstep/experiments/config/config.hpp"

namespace lockstep::experiments::detail {

/// For a sweep: a value that was typed as a list becomes one. That is a TOML array, or values with
/// commas between where the setting's own values have none.
GivenSetting split_list(GivenSetting given, const Registry& registry);

}  // namespace lockstep::experiments::detail
