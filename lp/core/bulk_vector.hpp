#pragma once

#include <cstddef>
#include <new>
#include <type_traits>
#include <vector>

#include "lockstep/support/huge_pages.hpp"

namespace lockstep::lp::detail {

template <class T>
struct BulkAllocator {
  static_assert(std::is_trivial_v<T>);
  using value_type = T;

  BulkAllocator() = default;
  template <class Other>
  explicit BulkAllocator(const BulkAllocator<Other>&) {}

  T* allocate(std::size_t count) {
    void* memory = ::operator new(count * sizeof(T), alignment_for(count));
    lockstep::detail::prefer_huge_pages(memory, count * sizeof(T));
    return static_cast<T*>(memory);
  }
  void deallocate(T* memory, std::size_t count) noexcept {
    ::operator delete(memory, alignment_for(count));
  }
  void construct(T* place) noexcept { new (place) T; }
  bool operator==(const BulkAllocator&) const = default;

 private:
  static std::align_val_t alignment_for(std::size_t count) {
    using lockstep::detail::huge_page_size;
    constexpr std::size_t cache_line = 64;
    return std::align_val_t{count * sizeof(T) < huge_page_size ? cache_line : huge_page_size};
  }
};

/// For arrays with an entry for each path, where page faults would rival the arithmetic.
/// New elements are not initialised, so that the threads that fill them are the first to touch
/// them.
template <class T>
using BulkVector = std::vector<T, BulkAllocator<T>>;

}  // namespace lockstep::lp::detail
