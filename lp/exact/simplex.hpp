#pragma once

#include "lockstep/lp/core/covering.hpp"
#include "lockstep/lp/core/options.hpp"
#include "lockstep/support/deadline.hpp"

namespace lockstep::lp::detail {

/// Solves a presolved part with Clp. Both ends of the answer are then proved without trusting it.
Bracket solve_simplex(const Covering& covering, Relaxation relaxation, std::uint32_t faults,
                      const lockstep::detail::Deadline& deadline);

}  // namespace lockstep::lp::detail
