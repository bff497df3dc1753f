// A limit on this process's resident memory, checked before it is passed.
#pragma once

#include <cstddef>
#include <new>

namespace lockstep::detail {

class MemoryLimitReached : public std::bad_alloc {
 public:
  const char* what() const noexcept override { return "memory_limit is about to be exceeded"; }
};

/// Zero lifts the limit.
void set_memory_limit(std::size_t bytes);

/// Throws MemoryLimitReached if `more` bytes would not fit, and then lifts the limit so that the
/// error can be reported. It allocates nothing, so an allocator may call it.
void check_memory(std::size_t more = 0);

std::size_t peak_resident_bytes();

}  // namespace lockstep::detail
