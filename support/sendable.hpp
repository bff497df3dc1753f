// Whether encode_value takes a type, for callers that can do without.
#pragma once

#include <tuple>
#include <type_traits>
#include <utility>

#include "lockstep/support/encoding.hpp"

namespace lockstep::detail {

template <class T>
struct AnyBaseOf {
  template <class Base>
  requires(std::is_base_of_v<Base, T> && !std::is_same_v<Base, T>) operator Base() const&& {
    std::abort();
  }
};

/// Whether fields_of compiles, which it does not with a base or with an array among the members.
template <class T>
constexpr bool has_plain_fields() {
  constexpr std::size_t count = field_count<T>();
  // Unlike braces, parentheses do not let an array take several initialisers.
  constexpr bool has_no_array = []<std::size_t... Index>(std::index_sequence<Index...>) {
    return std::is_constructible_v<T, std::conditional_t<Index == 0, AnyField, AnyField>...>;
  }
  (std::make_index_sequence<count>());
  constexpr bool has_base = requires { T{AnyBaseOf<T>{}}; };
  return count > 0 && count <= most_fields && (count == 1 || has_no_array) && !has_base;
}

/// It says no where it is in doubt, as beyond a depth that only a type within itself reaches.
template <class T, int Depth = 8>
constexpr bool is_sendable() {
  if constexpr (Depth == 0 || !std::is_default_constructible_v<T> ||
                !std::is_move_assignable_v<T>) {
    return false;
  } else if constexpr (Plain<T>) {
    return true;
  } else if constexpr (OptionalValue<T> || ContainerValue<T>) {
    return is_sendable<typename Assignable<typename T::value_type>::Type, Depth - 1>();
  } else if constexpr (TupleValue<T>) {
    return []<std::size_t... Index>(std::index_sequence<Index...>) {
      return (is_sendable<std::remove_reference_t<std::tuple_element_t<Index, T>>, Depth - 1>() &&
              ...);
    }
    (std::make_index_sequence<std::tuple_size_v<T>>());
  } else if constexpr (std::is_class_v<T> && std::is_aggregate_v<T>) {
    if constexpr (has_plain_fields<T>()) {
      return []<class... Field>(std::tuple<Field&...>* /*fields*/) {
        return (is_sendable<Field, Depth - 1>() && ...);
      }(static_cast<decltype(fields_of(std::declval<T&>()))*>(nullptr));
    }
  }
  return false;
}

}  // namespace lockstep::detail
