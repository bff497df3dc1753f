#pragma once

#include "lockstep/lp/core/covering.hpp"
#include "lockstep/lp/core/problem.hpp"
#include "lockstep/lp/core/team.hpp"

namespace lockstep::lp::detail {

/// The problem as it stands, edge for edge. Free edges cost 0 and need nothing.
/// Throws std::invalid_argument on a repeated edge.
Covering list_two_hop_paths(const Problem& problem, Team& team);

}  // namespace lockstep::lp::detail
