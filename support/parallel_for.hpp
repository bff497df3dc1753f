#pragma once

#include <cstddef>
#include <functional>

namespace lockstep::detail {

/// False once MPI has been found to allow one thread only. All work then stays on that thread.
bool threads_allowed();
void forbid_threads();

/// Calls `body(0)` .. `body(count - 1)` on up to `threads` threads of the one pool, each taking the
/// next index as it comes free. After an exception no further call starts, and the first one is
/// rethrown. Calls may run one after another, so none may wait for another. Index 0 runs on the
/// caller's thread, the only one whose progress the user is shown.
void parallel_for(std::size_t count, unsigned threads,
                  const std::function<void(std::size_t index)>& body);

}  // namespace lockstep::detail
