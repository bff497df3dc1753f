#pragma once

#include <functional>

#include "lockstep/lp/core/covering.hpp"
#include "lockstep/lp/core/options.hpp"
#include "lockstep/lp/core/team.hpp"
#include "lockstep/support/deadline.hpp"

namespace lockstep::lp::detail {

using lockstep::detail::Deadline;

/// The best 0-1 solution of a presolved part that is found by the deadline, and the bound reached.
/// The first-order solver gives a start for both, and Cbc branches on the relaxation.
Bracket solve_integer(const Covering& covering, Relaxation relaxation, const Deadline& deadline,
                      Team& team, const std::function<void(const Progress&)>& report);

}  // namespace lockstep::lp::detail
