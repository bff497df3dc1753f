#pragma once

#include "lockstep/sim/transport/communicator.hpp"

namespace lockstep::detail {

/// Collective: a rank to solve each of this rank's jobs, by their sizes. The largest go first, each
/// to the rank with the least so far. Ranks tell each other only how many they have of each size.
std::vector<int> assign_jobs(const Communicator& ranks, std::span<const std::uint64_t> sizes);

}  // namespace lockstep::detail
