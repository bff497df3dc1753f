#include "lockstep/graph/io/coordinates.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "lockstep/graph/io/roles.hpp"
#include "lockstep/graph/io/tokens.hpp"

namespace lockstep {
namespace {

using MaybePoint = std::optional<Coordinates::Point>;

/// Such as "1,2!", "(1, 2)" or "[1 2 0]".
MaybePoint parse_position(std::string_view text) {
  std::string spaced(text);
  std::replace_if(
      spaced.begin(), spaced.end(), [](char c) { return detail::contains("()[],;!", c); }, ' ');
  std::string_view rest = spaced;
  const auto x = detail::parse_real(detail::take_word(rest));
  const auto y = detail::parse_real(detail::take_word(rest));
  if (!x || !y || !std::isfinite(*x) || !std::isfinite(*y)) return std::nullopt;
  return Coordinates::Point{*x, *y};
}

template <class PointOf>
std::optional<Coordinates> gather_points(VertexId vertices, bool in_degrees, PointOf point_of) {
  Coordinates coordinates{{}, in_degrees};
  MaybePoint first;
  bool spread = false;
  for (VertexId vertex = 0; vertex < vertices; ++vertex) {
    const MaybePoint point = coordinates.points.emplace_back(point_of(vertex));
    if (!point) continue;
    if (!first) first = point;
    spread = spread || point != first;
    if (std::abs(point->x) > 360 || std::abs(point->y) > 90) coordinates.geographic = false;
  }
  return spread ? std::optional(std::move(coordinates)) : std::nullopt;
}

/// OSMnx calls degrees x and y, and says so in the graph's reference system.
bool declares_degrees(const Attributes& attributes) {
  const AttributeColumn* system = find_attribute(attributes.graph, "crs");
  if (system == nullptr) return false;
  const std::string name = detail::lower_case(system->value(0).value_or(""));
  return name.find("epsg:4326") != name.npos || name.find("+proj=longlat") != name.npos;
}

/// Those that the graph names, or else those whose own names say so.
std::vector<detail::Axes> axes_among(const Attributes& attributes) {
  std::vector<std::string> names(attributes.vertices.size());
  std::ranges::transform(attributes.vertices, names.begin(), &AttributeColumn::name);
  std::vector<detail::Axes> named = detail::named_axes(names);
  std::erase_if(named, [](const detail::Axes& axes) { return !axes.is_place; });
  const auto keyed = [&](std::string_view setting) {
    const AttributeColumn* key = find_attribute(attributes.graph, setting);
    return key == nullptr ? key : find_attribute(attributes.vertices, key->value(0).value_or(""));
  };
  const AttributeColumn* xs = keyed(detail::x_key_attribute);
  const AttributeColumn* ys = keyed(detail::y_key_attribute);
  if (xs == nullptr || ys == nullptr) return named;
  detail::Axes axes{static_cast<std::size_t>(xs - attributes.vertices.data()),
                    static_cast<std::size_t>(ys - attributes.vertices.data())};
  axes.in_degrees = std::ranges::any_of(
      named, [&](const auto& other) { return other.x == axes.x && other.in_degrees; });
  return {axes};
}

}  // namespace

std::optional<Coordinates> vertex_coordinates(VertexId vertices, const Attributes& attributes) {
  for (const detail::Axes& axes : axes_among(attributes)) {
    const AttributeColumn* xs = &attributes.vertices[axes.x];
    const AttributeColumn* ys = &attributes.vertices[axes.y];
    const bool in_degrees = axes.in_degrees || declares_degrees(attributes);
    auto found = gather_points(vertices, in_degrees, [&](VertexId vertex) -> MaybePoint {
      const auto x = xs->number(vertex);
      const auto y = ys->number(vertex);
      return x && y ? MaybePoint({*x, *y}) : std::nullopt;
    });
    if (found) return found;
  }
  for (const std::string_view name : {"pos", "position", "coords", "coordinates"}) {
    const AttributeColumn* column = find_attribute(attributes.vertices, name);
    if (column == nullptr) continue;
    auto found = gather_points(vertices, false, [&](VertexId vertex) {
      return parse_position(column->value(vertex).value_or(""));
    });
    if (found) return found;
  }
  return std::nullopt;
}

bool detail::has_measures(VertexId vertices, const Attributes& attributes) {
  const auto is_measure = [](const AttributeColumn& column) {
    const std::string key = column_key(column.name());
    // Some tools write numbers as text, and a table may have them with decimal commas.
    const auto has_number = [&](AttributeColumn::Row row) {
      return parse_real_or_comma(column.value(row).value_or("")).has_value();
    };
    return !is_one_of(key, {"id", "key"}) &&
           (names_a_length(column.name()) || std::ranges::any_of(column.rows(), has_number));
  };
  return std::ranges::any_of(attributes.edges, is_measure) ||
         vertex_coordinates(vertices, attributes);
}

Attributes coordinate_attributes(const Coordinates& coordinates) {
  AttributeColumn xs(coordinates.geographic ? "longitude" : "x", AttributeType::real);
  AttributeColumn ys(coordinates.geographic ? "latitude" : "y", AttributeType::real);
  for (VertexId vertex = 0; vertex < coordinates.points.size(); ++vertex) {
    const MaybePoint& point = coordinates.points[vertex];
    if (!point) continue;
    xs.append(vertex, fmt::format("{}", point->x));
    ys.append(vertex, fmt::format("{}", point->y));
  }
  Attributes attributes;
  attributes.vertices.push_back(std::move(xs));
  attributes.vertices.push_back(std::move(ys));
  return attributes;
}

}  // namespace lockstep
