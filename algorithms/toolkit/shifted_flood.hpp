// The decomposition of Miller, Peng and Xu (2013). Each vertex u draws a shift from an exponential
// distribution of rate beta, and v joins the u for which shift(u) - d(u, v) is largest. Clusters
// are connected, and a neighbourhood lies in one with probability at least exp(-2 beta).
//
// A centre's wave sets out the earlier, the larger its shift, so a vertex joins the first wave that
// reaches it and sends once. The whole part of a shift is a radius with 1 - p = exp(-beta). Its
// fraction only orders waves that arrive together, so a random rank stands for it.
#pragma once

#include "lockstep/algorithms/toolkit/decomposition.hpp"

namespace lockstep::detail {

/// As detail::flood. It leaves one token, whose parent is in the same cluster.
std::uint32_t shifted_flood(Node& node, const Decomposition& decomposition, std::uint32_t time,
                            std::vector<Membership::Token>& tokens);

}  // namespace lockstep::detail
