#include "lockstep/experiments/algorithm/columns.hpp"

#include <algorithm>
#include <cmath>

namespace lockstep::experiments::detail {

bool have_same_cells(const VertexColumn& first, const VertexColumn& second) {
  const auto same_real = [](const std::optional<double>& one, const std::optional<double>& other) {
    return one == other || (one && other && std::isnan(*one) && std::isnan(*other));
  };
  return first.values == second.values && first.texts == second.texts &&
         std::ranges::equal(first.reals, second.reals, same_real);
}

void write_cell(const VertexColumn& column, std::size_t index, ByteWriter& writer) {
  if (column.kind == VertexColumn::Kind::real) {
    const auto& real = column.reals.at(index);
    writer.plain(real.has_value());
    if (real) writer.plain(*real);
  } else if (column.kind == VertexColumn::Kind::text) {
    const auto& text = column.texts.at(index);
    writer.plain(text.has_value());
    if (text) writer.text(*text);
  } else {
    const auto& value = column.values.at(index);
    writer.plain(value.has_value());
    if (value) writer.number(*value);
  }
}

void read_cell(VertexColumn& column, ByteReader& reader) {
  const auto has_value = reader.plain<bool>();
  if (column.kind == VertexColumn::Kind::real) {
    auto& real = column.reals.emplace_back();
    if (has_value) real = reader.plain<double>();
  } else if (column.kind == VertexColumn::Kind::text) {
    auto& text = column.texts.emplace_back();
    if (has_value) text = reader.text();
  } else {
    auto& value = column.values.emplace_back();
    if (has_value) value = reader.number<std::int64_t>();
  }
}

}  // namespace lockstep::experiments::detail
