#pragma once

#include <cstddef>
#include <new>
#include <type_traits>
#include <vector>

namespace lockstep::lp::detail {

/// Aligned to a cache line. Large amounts come in huge pages where the system has them.
void* allocate_bulk(std::size_t bytes);
void free_bulk(void* memory, std::size_t bytes) noexcept;

template <class T>
struct BulkAllocator {
  static_assert(std::is_trivial_v<T>);
  using value_type = T;

  BulkAllocator() = default;
  template <class Other>
  explicit BulkAllocator(const BulkAllocator<Other>&) {}

  T* allocate(std::size_t count) { return static_cast<T*>(allocate_bulk(count * sizeof(T))); }
  void deallocate(T* memory, std::size_t count) noexcept { free_bulk(memory, count * sizeof(T)); }
  void construct(T* place) noexcept { new (place) T; }
  bool operator==(const BulkAllocator&) const = default;
};

/// For arrays with an entry for each path, where page faults would rival the arithmetic.
/// New elements are not initialised, so that the threads that fill them are the first to touch
/// them.
template <class T>
using BulkVector = std::vector<T, BulkAllocator<T>>;

}  // namespace lockstep::lp::detail
