#pragma once

#include <cstdint>

namespace lockstep::detail {

/// Makes operator new throw where this process would pass the limit. Zero lifts it.
void limit_allocations(std::uint64_t mebibytes);

}  // namespace lockstep::detail
