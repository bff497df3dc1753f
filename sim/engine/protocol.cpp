#include "lockstep/sim/engine/protocol.hpp"

#include <fmt/format.h>

#include <array>

#include "lockstep/sim/support/error.hpp"

namespace lockstep::detail {
namespace {

constexpr std::size_t frame_grain = 16;
constexpr std::size_t frame_classes = 128;
/// Phases differ in the sizes of their frames, so without a limit the cache would hold them all.
constexpr std::size_t most_cached_bytes = std::size_t{16} << 20;

struct FrameCache {
  struct Spare {
    Spare* next;
  };

  FrameCache() = default;
  FrameCache(const FrameCache&) = delete;
  FrameCache& operator=(const FrameCache&) = delete;
  ~FrameCache() {
    for (Spare*& first : spares) {
      while (first != nullptr) ::operator delete(std::exchange(first, first->next));
    }
  }

  std::array<Spare*, frame_classes> spares{};
  std::size_t bytes = 0;
};

thread_local FrameCache frame_cache;

std::size_t frame_class(std::size_t size) { return (size + frame_grain - 1) / frame_grain; }

}  // namespace

void* allocate_frame(std::size_t size) {
  const std::size_t size_class = frame_class(size);
  FrameCache& cache = frame_cache;
  if (size_class >= frame_classes || cache.spares[size_class] == nullptr)
    return ::operator new(size_class* frame_grain);
  cache.bytes -= size_class * frame_grain;
  return std::exchange(cache.spares[size_class], cache.spares[size_class]->next);
}

void free_frame(void* frame, std::size_t size) noexcept {
  const std::size_t size_class = frame_class(size);
  FrameCache& cache = frame_cache;
  if (size_class >= frame_classes || cache.bytes >= most_cached_bytes)
    return ::operator delete(frame);
  cache.bytes += size_class * frame_grain;
  cache.spares[size_class] = new (frame) FrameCache::Spare{cache.spares[size_class]};
}

void throw_no_result() {
  throw ModelViolation("a protocol came to its end without co_return, so it has no result");
}

void throw_copy_overran(Round rounds_each) {
  throw ModelViolation(fmt::format(
      "a copy of a protocol is still at work after the {} rounds that were declared for it",
      rounds_each));
}

}  // namespace lockstep::detail
