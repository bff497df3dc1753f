// Copies that share an edge's message, or see only some ports, get slots of their own; the outer
// node passes their messages on.
#pragma once

#include "lockstep/sim/engine/copies.hpp"

namespace lockstep::detail {

Protocol<> multiplex(Node& node, CopyPlan plan, const CopyFactory& make);

/// The value of StepContext::copy inside a copy, on either schedule.
std::uint64_t copy_stream(const Node& outer, const CopyPlan& plan, std::uint32_t index);

[[noreturn]] void throw_copy_overran(const CopyPlan& plan);

}  // namespace lockstep::detail
