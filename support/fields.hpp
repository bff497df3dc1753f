// The members of a plain struct, without its author's help.
#pragma once

#include <cstddef>
#include <cstdlib>
#include <tuple>
#include <type_traits>

namespace lockstep::detail {

inline constexpr std::size_t most_fields = 12;

/// Initialises a member of any type. It never runs, but clang wants a body for a type without
/// linkage.
struct AnyField {
  template <class T>
  operator T() const&& {
    std::abort();
  }
};

/// A struct has as many members as the most initialisers that it takes.
template <class T, class... Given>
constexpr std::size_t field_count() {
  if constexpr (sizeof...(Given) <= most_fields && requires { T{Given{}..., AnyField{}}; }) {
    return field_count<T, Given..., AnyField>();
  } else {
    return sizeof...(Given);
  }
}

/// References to them, as a tuple.
template <class T>
auto fields_of(T& value) {
  constexpr std::size_t count = field_count<std::remove_const_t<T>>();
  static_assert(count <= most_fields,
                "a struct in a message has at most 12 members; nest some in a struct of their own");
  if constexpr (count == 0) {
    return std::tie();
  } else if constexpr (count == 1) {
    auto& [a] = value;
    return std::tie(a);
  } else if constexpr (count == 2) {
    auto& [a, b] = value;
    return std::tie(a, b);
  } else if constexpr (count == 3) {
    auto& [a, b, c] = value;
    return std::tie(a, b, c);
  } else if constexpr (count == 4) {
    auto& [a, b, c, d] = value;
    return std::tie(a, b, c, d);
  } else if constexpr (count == 5) {
    auto& [a, b, c, d, e] = value;
    return std::tie(a, b, c, d, e);
  } else if constexpr (count == 6) {
    auto& [a, b, c, d, e, f] = value;
    return std::tie(a, b, c, d, e, f);
  } else if constexpr (count == 7) {
    auto& [a, b, c, d, e, f, g] = value;
    return std::tie(a, b, c, d, e, f, g);
  } else if constexpr (count == 8) {
    auto& [a, b, c, d, e, f, g, h] = value;
    return std::tie(a, b, c, d, e, f, g, h);
  } else if constexpr (count == 9) {
    auto& [a, b, c, d, e, f, g, h, i] = value;
    return std::tie(a, b, c, d, e, f, g, h, i);
  } else if constexpr (count == 10) {
    auto& [a, b, c, d, e, f, g, h, i, j] = value;
    return std::tie(a, b, c, d, e, f, g, h, i, j);
  } else if constexpr (count == 11) {
    auto& [a, b, c, d, e, f, g, h, i, j, k] = value;
    return std::tie(a, b, c, d, e, f, g, h, i, j, k);
  } else if constexpr (count == 12) {
    auto& [a, b, c, d, e, f, g, h, i, j, k, l] = value;
    return std::tie(a, b, c, d, e, f, g, h, i, j, k, l);
  }
}

}  // namespace lockstep::detail
