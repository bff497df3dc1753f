// What to tell the user about a run's settings.
#pragma once

#include <string>
#include <vector>

#include "lockstep/experiments/algorithm/registry.hpp"

namespace lockstep::experiments::detail {

/// The ways to make a run with these settings fit into memory.
std::string memory_advice(const Settings& settings);

/// A warning for each setting of a finished run that is not at its default and was never read, and
/// for decisions that were not counted.
std::vector<std::string> run_warnings(const GraphShape& shape, const Result& result,
                                      const Registry& registry);

}  // namespace lockstep::experiments::detail
