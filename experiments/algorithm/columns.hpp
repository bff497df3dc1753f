// Turns what node programs return into columns of outputs.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <type_traits>

#include "lockstep/experiments/algorithm/findings.hpp"
#include "lockstep/support/bytes.hpp"

namespace lockstep::experiments::detail {

template <class T>
struct Unwrapped {
  using Type = T;
};
template <class T>
struct Unwrapped<std::optional<T>> {
  using Type = T;
};

/// What a column of `Value`s is. Only whole numbers can be vertices, and so use `if_whole`.
template <class Value, class Held = typename Unwrapped<std::remove_cvref_t<Value>>::Type>
constexpr VertexColumn::Kind column_kind(VertexColumn::Kind if_whole) {
  if (std::is_floating_point_v<Held>) return VertexColumn::Kind::real;
  if (std::is_convertible_v<Held, std::string_view>) return VertexColumn::Kind::text;
  return if_whole == VertexColumn::Kind::vertex ? if_whole : VertexColumn::Kind::number;
}

template <class Value>
void append_value(VertexColumn& column, const Value& value) {
  constexpr auto kind = column_kind<Value>(VertexColumn::Kind::number);
  if constexpr (kind == VertexColumn::Kind::real) {
    column.reals.emplace_back(value);
  } else if constexpr (kind == VertexColumn::Kind::text) {
    column.texts.emplace_back(value);
  } else {
    column.values.emplace_back(value);
  }
}

bool have_same_cells(const VertexColumn& first, const VertexColumn& second);

/// For sending a column's cells to the root. The second appends what the first wrote.
void write_cell(const VertexColumn& column, std::size_t index, ByteWriter& writer);
void read_cell(VertexColumn& column, ByteReader& reader);

}  // namespace lockstep::experiments::detail
