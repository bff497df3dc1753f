// What a sweep can hold a spanner against.
#pragma once

#include <vector>

#include "lockstep/experiments/algorithm/problem.hpp"

namespace lockstep::detail {

std::vector<experiments::Reference> spanner_references();

}  // namespace lockstep::detail
