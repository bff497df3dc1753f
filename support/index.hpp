// Indices are enums, so that a port cannot be passed for a vertex.
#pragma once

#include <cstdint>
#include <type_traits>

namespace lockstep {

template <class T>
concept Index = std::is_enum_v<T>;

/// The number behind an index.
template <Index T>
constexpr std::uint32_t raw(T index) {
  return static_cast<std::uint32_t>(index);
}

/// The indices below `count`, for a range-based for.
template <Index T>
class IndexRange {
 public:
  struct Iterator {
    std::uint32_t position;
    T operator*() const { return T{position}; }
    void operator++() { ++position; }
    bool operator==(const Iterator&) const = default;
  };

  explicit IndexRange(std::uint32_t count) : count_(count) {}
  Iterator begin() const { return {0}; }
  Iterator end() const { return {count_}; }

 private:
  std::uint32_t count_;
};

}  // namespace lockstep
