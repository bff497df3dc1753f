// Replaces the global operator new, which only a whole program may do: that is why this is here and
// not in the engine. The definitions are weak, so a program with its own allocator keeps it, and
// the limit is then checked once a round.

#include <malloc.h>

#include <cstdlib>
#include <new>

#include "lockstep/cli/allocation_guard.hpp"
#include "lockstep/support/memory_limit.hpp"

// A static library gives up a file only for a name that is used, so the call matters in any case.
void lockstep::detail::prepare_allocator() {
#ifdef M_MXFAST
  // All nodes free their small blocks in the same round. glibc would put off merging them until a
  // large request, by when each is a cache miss.
  mallopt(M_MXFAST, 0);
#endif
}

// AddressSanitizer must see its own allocator.
#ifndef __SANITIZE_ADDRESS__

[[gnu::weak]] void* operator new(std::size_t size) {
  // Asking the kernel is slow, so a thread does it only after this much.
  constexpr std::size_t check_interval = std::size_t{4} << 20;
  thread_local std::size_t since_check = 0;
  if (size >= check_interval - since_check) {
    since_check = 0;
    lockstep::detail::check_memory(size);
  } else {
    since_check += size;
  }
  if (void* memory = std::malloc(size == 0 ? 1 : size)) return memory;
  throw std::bad_alloc();
}

[[gnu::weak]] void operator delete(void* memory) noexcept { std::free(memory); }
[[gnu::weak]] void operator delete(void* memory, std::size_t /*size*/) noexcept {
  std::free(memory);
}

#endif
