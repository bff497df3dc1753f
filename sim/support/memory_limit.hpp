// A limit on this process's resident memory, checked before it is passed.
#pragma once

#include <cstddef>
#include <new>
#include <stdexcept>
#include <string>

namespace lockstep::detail {

class MemoryLimitReached : public std::bad_alloc {
 public:
  const char* what() const noexcept override { return "memory_limit is about to be exceeded"; }
};

/// What the user is told of a std::bad_alloc, with the limit set or without.
class OutOfMemory : public std::runtime_error {
 public:
  explicit OutOfMemory(const std::string& phase)
      : std::runtime_error(
            "out of memory in phase " + phase +
            ": a rank would pass memory_limit, or what the system allows. Lower "
            "threads, set schedule=sequential, use more ranks or raise memory_limit; "
            "then go on with --resume") {}
};

/// Zero lifts the limit.
void set_memory_limit(std::size_t bytes);

/// Throws MemoryLimitReached if `more` bytes would not fit, and then lifts the limit so that the
/// error can be reported. It allocates nothing, so an allocator may call it.
void check_memory(std::size_t more = 0);

std::size_t peak_resident_bytes();

}  // namespace lockstep::detail
