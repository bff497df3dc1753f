// Large arrays are read in the graph's order, not memory's. Huge pages spare most of their page
// faults and TLB misses.
#pragma once

#include <cstddef>
#include <type_traits>
#include <vector>

namespace lockstep::detail {

inline constexpr std::size_t huge_page_size = std::size_t{1} << 21;

/// Best called before the memory is first written. It does nothing for less than a huge page.
void prefer_huge_pages(void* start, std::size_t size);

/// An empty vector with room for `capacity` items.
template <class T>
std::vector<T> large_vector(std::size_t capacity) {
  std::vector<T> items;
  items.reserve(capacity);
  prefer_huge_pages(items.data(), capacity * sizeof(T));
  return items;
}

template <class T>
std::vector<T> large_vector(std::size_t size, const T& value) {
  std::vector<T> items = large_vector<T>(size);
  if constexpr (std::is_copy_assignable_v<T>) {
    items.assign(size, value);
  } else {
    while (items.size() < size) items.push_back(value);
  }
  return items;
}

}  // namespace lockstep::detail
