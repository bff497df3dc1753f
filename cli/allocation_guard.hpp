#pragma once

namespace lockstep::detail {

/// Makes the program use the operator new that keeps to memory_limit.
void link_allocation_guard();

}  // namespace lockstep::detail
