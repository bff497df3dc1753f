#include "lockstep/support/memory_limit.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cstdlib>
#include <cstring>

namespace lockstep::detail {
namespace {

std::atomic<std::size_t> limit_bytes = 0;

/// A figure from the kernel's account of this process; 0 where there is none.
std::size_t status_bytes(const char* label) {
  std::array<char, 4096> status{};
  const int file = open("/proc/self/status", O_RDONLY | O_CLOEXEC);
  if (file < 0) return 0;
  const bool was_read = read(file, status.data(), status.size() - 1) > 0;
  close(file);
  const char* line = was_read ? std::strstr(status.data(), label) : nullptr;
  return line == nullptr ? 0 : std::strtoull(line + std::strlen(label), nullptr, 10) * 1024;
}

}  // namespace

void set_memory_limit(std::size_t bytes) { limit_bytes = bytes; }

void check_memory(std::size_t more) {
  const std::size_t limit = limit_bytes.load(std::memory_order_relaxed);
  if (limit == 0 || (more <= limit && status_bytes("VmRSS:") <= limit - more)) return;
  limit_bytes = 0;
  throw MemoryLimitReached();
}

std::size_t peak_resident_bytes() { return status_bytes("VmHWM:"); }

}  // namespace lockstep::detail
