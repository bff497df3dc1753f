// Copies that share an edge's message, or see only some ports, get slots of their own; the outer
// node passes their messages on.
#pragma once

#include "lockstep/sim/engine/copies.hpp"

namespace lockstep::detail {

Protocol<> multiplex(Node& node, CopyPlan plan, const CopyFactory& make);

}  // namespace lockstep::detail
