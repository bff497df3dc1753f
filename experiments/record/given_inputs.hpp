#pragma once

#include <string>

#include "lockstep/experiments/algorithm/registry.hpp"

namespace lockstep::experiments::detail {

/// The table for gather_inputs: the file that `input_table` names, or if that is a run directory,
/// the run's outputs with their types. "" if none is set.
std::string read_given_inputs(const Registry& registry, const Settings& settings);

}  // namespace lockstep::experiments::detail
