#pragma once

#include <string_view>

#include "lockstep/experiments/config/context.hpp"

namespace lockstep::experiments {

/// Collective: loads the graph of `settings`, and tells the user what was dropped or doubtful.
LoadedGraph load_and_remark(const Context& context, const Settings& settings);

}  // namespace lockstep::experiments
