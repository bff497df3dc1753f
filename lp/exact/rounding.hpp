#pragma once

#include <span>
#include <vector>

#include "lockstep/lp/core/covering.hpp"

namespace lockstep::lp::detail {

/// A valid 0-1 solution from which no edge can be dropped. Starts from all edges, and tries first
/// to drop those on which the guide is lowest.
std::vector<double> round_by_pruning(const Covering& covering, std::span<const double> guide);

}  // namespace lockstep::lp::detail
