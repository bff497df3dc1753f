#include "lockstep/sim/engine/protocol.hpp"

#include <fmt/format.h>

#include <array>
#include <atomic>
#include <memory>
#include <span>

#include "lockstep/support/error.hpp"

namespace lockstep::detail {
namespace {

constexpr std::size_t frame_grain = 16;
constexpr std::size_t frame_classes = 128;
/// Phases differ in the sizes of their frames, so without a limit the cache would hold them all.
constexpr std::size_t most_cached_bytes = std::size_t{16} << 20;

/// The first frames are cut from here, side by side. Those from the heap soon lie a page apart, and
/// each step would miss the TLB.
class FrameYard {
 public:
  static constexpr std::size_t plot_bytes = std::size_t{1} << 15;

  /// Empty once all is taken.
  std::span<std::byte> take_plot() {
    if (plots_taken_ >= plots) return {};
    const std::size_t plot = plots_taken_++;
    return plot < plots ? std::span(memory_).subspan(plot * plot_bytes, plot_bytes)
                        : std::span<std::byte>();
  }
  bool holds(const void* frame) const {
    return reinterpret_cast<std::uintptr_t>(frame) - reinterpret_cast<std::uintptr_t>(&memory_) <
           memory_.size();
  }

 private:
  static constexpr std::size_t plots = most_cached_bytes / plot_bytes;

  alignas(64) std::array<std::byte, most_cached_bytes> memory_;
  std::atomic<std::size_t> plots_taken_ = 0;
};

/// On the heap, for `--check` takes any change to static memory for a node program's mistake.
/// It is never freed, since a thread of the pool may end after the statics have gone.
FrameYard* const frame_yard = new FrameYard;

struct FrameCache {
  struct Spare {
    Spare* next;
  };

  FrameCache() = default;
  FrameCache(const FrameCache&) = delete;
  FrameCache& operator=(const FrameCache&) = delete;
  ~FrameCache() {
    for (Spare*& first : spares) {
      while (first != nullptr) {
        Spare* const spare = std::exchange(first, first->next);
        if (!frame_yard->holds(spare)) ::operator delete(spare);
      }
    }
  }

  std::array<Spare*, frame_classes> spares{};
  std::size_t bytes = 0;
  std::array<std::span<std::byte>, frame_classes> plots{};
};

thread_local FrameCache frame_cache;

std::size_t frame_class(std::size_t size) { return (size + frame_grain - 1) / frame_grain; }

}  // namespace

void* allocate_frame(std::size_t size) {
  const std::size_t size_class = frame_class(size);
  FrameCache& cache = frame_cache;
  if (size_class >= frame_classes) return ::operator new(size);
  if (cache.spares[size_class] == nullptr) {
    const std::size_t bytes = size_class * frame_grain;
    std::span<std::byte>& plot = cache.plots[size_class];
    if (plot.size() < bytes) plot = frame_yard->take_plot();
    return plot.empty() ? ::operator new(bytes) : std::exchange(plot, plot.subspan(bytes)).data();
  }
  cache.bytes -= size_class * frame_grain;
  return std::exchange(cache.spares[size_class], cache.spares[size_class]->next);
}

void free_frame(void* frame, std::size_t size) noexcept {
  const std::size_t size_class = frame_class(size);
  FrameCache& cache = frame_cache;
  if (size_class >= frame_classes ||
      (cache.bytes >= most_cached_bytes && !frame_yard->holds(frame)))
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
