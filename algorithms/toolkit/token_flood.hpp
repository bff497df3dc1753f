#pragma once

#include "lockstep/algorithms/toolkit/decomposition.hpp"

namespace lockstep::detail {

/// A step of the paper's flood, as decomposition.hpp describes it.
std::uint32_t token_flood(Node& node, const Decomposition& decomposition, std::uint32_t time,
                          std::vector<Membership::Token>& held);

}  // namespace lockstep::detail
