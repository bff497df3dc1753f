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

/// A std::bad_alloc, with the limit set or without, and where it came. Whoever knows the run's
/// settings adds the advice.
class OutOfMemory : public std::runtime_error {
 public:
  explicit OutOfMemory(const std::string& phase)
      : std::runtime_error("out of memory in phase " + phase) {}
};

/// Zero lifts the limit.
void set_memory_limit(std::size_t bytes);

/// A limit that holds while this lives.
class ScopedMemoryLimit {
 public:
  explicit ScopedMemoryLimit(std::size_t mebibytes) { set_memory_limit(mebibytes << 20); }
  ScopedMemoryLimit(const ScopedMemoryLimit&) = delete;
  ScopedMemoryLimit& operator=(const ScopedMemoryLimit&) = delete;
  ~ScopedMemoryLimit() { set_memory_limit(0); }
};

/// Throws MemoryLimitReached if `more` bytes would not fit, and then lifts the limit so that the
/// error can be reported. It allocates nothing, so an allocator may call it.
void check_memory(std::size_t more = 0);

std::size_t peak_resident_bytes();

}  // namespace lockstep::detail
