#pragma once

namespace lockstep::detail {

/// Tunes malloc for node programs, and makes the program use the operator new that keeps to
/// memory_limit.
void prepare_allocator();

}  // namespace lockstep::detail
