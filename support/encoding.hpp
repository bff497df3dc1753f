// How a value that is not its own encoding becomes a message: its parts one after another, with no
// padding. A container has its length before it, and an optional value a byte.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <tuple>
#include <type_traits>
#include <utility>

#include "lockstep/support/bytes.hpp"
#include "lockstep/support/fields.hpp"

namespace lockstep::detail {

template <class T>
concept OptionalValue = std::is_same_v<T, std::optional<typename T::value_type>>;

template <class T>
concept TupleValue = requires {
  std::tuple_size<T>::value;
};

/// A hashed container is left out, as its order is no part of its value.
template <class T>
concept ContainerValue = !requires {
  typename T::hasher;
}
&&requires(T items, typename T::value_type item) {
  items.size();
  items.insert(items.end(), item);
};

template <class T>
concept Composite = !Plain<T> && !std::is_convertible_v<const T&, ByteView>;

/// A map's items have a constant key.
template <class T>
struct Assignable {
  using Type = T;
};
template <class Key, class Value>
struct Assignable<std::pair<const Key, Value>> {
  using Type = std::pair<Key, Value>;
};

/// Calls `visit` with each part of a tuple or a struct.
template <class T, class Visit>
void for_each_part(T& value, Visit visit) {
  using Value = std::remove_const_t<T>;
  const auto visit_all = [&](auto&... parts) { (visit(parts), ...); };
  if constexpr (TupleValue<Value>) {
    std::apply(visit_all, value);
  } else if constexpr (std::is_class_v<Value> && std::is_aggregate_v<Value>) {
    std::apply(visit_all, fields_of(value));
  } else {
    static_assert(
        sizeof(Value) == 0,
        "this type cannot be a message: send numbers, strings, and pairs, tuples, vectors, sets, "
        "maps, optionals or plain structs of them, but no pointer or view");
  }
}

template <class T>
void encode_value(const T& value, ByteWriter& writer) {
  if constexpr (Plain<T>) {
    writer.plain(value);
  } else if constexpr (OptionalValue<T>) {
    writer.plain(value.has_value());
    if (value) encode_value(*value, writer);
  } else if constexpr (ContainerValue<T>) {
    writer.number(value.size());
    for (const typename T::value_type& item : value) encode_value(item, writer);
  } else {
    for_each_part(value, [&](const auto& part) { encode_value(part, writer); });
  }
}

template <class T>
void decode_value(T& value, ByteReader& reader) {
  if constexpr (Plain<T>) {
    value = reader.plain<T>();
  } else if constexpr (OptionalValue<T>) {
    value.reset();
    if (reader.plain<std::uint8_t>() != 0) decode_value(value.emplace(), reader);
  } else if constexpr (ContainerValue<T>) {
    value.clear();
    for (std::uint64_t left = reader.number(); left > 0; --left) {
      typename Assignable<typename T::value_type>::Type item{};
      decode_value(item, reader);
      value.insert(value.end(), std::move(item));
    }
  } else {
    for_each_part(value, [&](auto& part) { decode_value(part, reader); });
  }
}

/// Where a type has real numbers: a bit for each of its first parts, and none if all are whole.
enum class RealParts : std::uint32_t { none = 0, all = 1, unknown = ~0U };

template <class T>
constexpr RealParts real_parts_of_plain =
    std::is_floating_point_v<T> ? RealParts::all : RealParts::none;

/// It looks no deeper than `depth`, as a struct may hold a vector of its own kind.
template <class T>
void find_real_parts(std::uint32_t& found, std::uint32_t& next_bit, int depth) {
  if constexpr (Plain<T>) {
    if (std::is_floating_point_v<T>) found |= next_bit;
    next_bit = next_bit << 1 & ~(1U << 31);
  } else if constexpr (OptionalValue<T> || ContainerValue<T>) {
    if (depth > 0)
      find_real_parts<typename Assignable<typename T::value_type>::Type>(found, next_bit,
                                                                         depth - 1);
  } else {
    const T sample{};
    for_each_part(sample, [&]<class Part>(const Part& /*part*/) {
      find_real_parts<Part>(found, next_bit, depth);
    });
  }
}

template <class T>
RealParts real_parts_of() {
  std::uint32_t found = 0;
  std::uint32_t next_bit = 1;
  find_real_parts<T>(found, next_bit, 3);
  return RealParts{found};
}

}  // namespace lockstep::detail
