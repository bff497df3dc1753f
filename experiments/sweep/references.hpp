#pragma once

#include <span>
#include <string>
#include <vector>

#include "lockstep/experiments/algorithm/registry.hpp"

namespace lockstep::experiments::detail {

/// Those that `columns` name, of the graph's own and those of the run's problem.
std::vector<Reference> named_references(const Registry& registry, const Settings& settings,
                                        std::span<const std::string> columns);

}  // namespace lockstep::experiments::detail
