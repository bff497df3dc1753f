#pragma once

#include "lockstep/lp/covering.hpp"
#include "lockstep/lp/problem.hpp"
#include "lockstep/lp/team.hpp"

namespace lockstep::lp::detail {

/// The problem as it stands, edge for edge. Free edges cost 0 and need nothing.
/// Throws std::invalid_argument on a repeated edge.
Covering list_two_hop_paths(const Problem& problem, Team& team);

}  // namespace lockstep::lp::detail
