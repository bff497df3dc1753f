#include "lockstep/graph/io/points/places.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "lockstep/graph/io/coordinates.hpp"
#include "lockstep/graph/io/labels.hpp"
#include "lockstep/graph/io/points/tsplib_metric.hpp"
#include "lockstep/support/error.hpp"

namespace lockstep::detail {
namespace {

constexpr double mean_earth_radius_km = 6371.0088;
/// Squares of differences must not overflow.
constexpr double largest_coordinate = 1e150;

}  // namespace

double great_circle_km(const Place& one, const Place& other) {
  const double half_chord = std::min(straight_distance(one, other) / 2, 1.0);
  // Whole millimetres hide the last digits, in which maths libraries differ.
  return std::round(2e6 * mean_earth_radius_km * std::asin(half_chord)) / 1e6;
}

PairLengths pair_lengths_of(const PointSet& points) {
  auto* distance = points.metric == "great-circle" ? great_circle_km : straight_distance;
  if (const TsplibMetric* metric = find_tsplib_metric(points.metric)) distance = metric->distance;
  return {static_cast<VertexId>(points.places.size()),
          [distance, places = points.places](VertexId one, VertexId other) {
            return distance(places[one], places[other]);
          }};
}

double straight_distance(const Place& one, const Place& other) {
  double squares = 0;
  for (std::size_t axis = 0; axis < one.size(); ++axis) {
    squares += (one[axis] - other[axis]) * (one[axis] - other[axis]);
  }
  return std::sqrt(squares);
}

Place on_unit_sphere(double longitude_degrees, double latitude_degrees) {
  const double longitude = longitude_degrees * std::numbers::pi / 180;
  const double latitude = latitude_degrees * std::numbers::pi / 180;
  return {std::cos(latitude) * std::cos(longitude), std::cos(latitude) * std::sin(longitude),
          std::sin(latitude)};
}

LengthsFrom natural_measure(VertexId vertices, const Attributes& attributes) {
  const std::optional<Coordinates> coordinates = vertex_coordinates(vertices, attributes);
  if (!coordinates) return LengthsFrom::euclidean;
  if (coordinates->geographic) return LengthsFrom::great_circle;
  DegreeDoubt doubt;
  for (const auto& point : coordinates->points) {
    if (point) doubt.see(point->x, point->y);
  }
  if (!doubt.exists()) return LengthsFrom::euclidean;
  throw InputError(fmt::format("the coordinates may be degrees; {}, and {}", DegreeDoubt::on_earth,
                               DegreeDoubt::in_plane));
}

Places::Places(const GraphSource& source, const VertexNames& names, const Attributes& attributes)
    : on_earth_(source.lengths_from == LengthsFrom::great_circle) {
  const std::optional<Coordinates> coordinates = vertex_coordinates(names.size(), attributes);
  if (!coordinates) {
    throw InputError(
        fmt::format("{}: the vertices have no coordinates, or all the same; vertex_table names a "
                    "file that has them, and x_key and y_key the attributes that hold them",
                    source.spec));
  }
  flattens_degrees_ = coordinates->geographic && !on_earth_;
  const AttributeColumn* heights =
      coordinates->geographic ? nullptr : find_attribute(attributes.vertices, "z");
  for (VertexId vertex = 0; vertex < names.size(); ++vertex) {
    const auto refusal = [&](std::string_view why) {
      return InputError(fmt::format("{}: the vertex {} {}", source.spec,
                                    labelled_name(names, attributes, vertex), why));
    };
    const auto [x, y] = coordinates->points[vertex].value_or(Coordinates::Point());
    if (on_earth_ && (std::abs(x) > 360 || std::abs(y) > 90)) {
      throw refusal(fmt::format(
          "is at ({}, {}), which is no longitude and latitude in degrees; for places in a plane, "
          "use --set lengths_from=euclidean",
          x, y));
    }
    const double z = heights == nullptr ? 0 : heights->number(vertex).value_or(0);
    if (std::max({std::abs(x), std::abs(y), std::abs(z)}) > largest_coordinate) {
      throw refusal(fmt::format("has a coordinate beyond {}", largest_coordinate));
    }
    places_.push_back(on_earth_ ? on_unit_sphere(x, y) : Place{x, y, z});
  }
}

double Places::distance(VertexId one, VertexId other) const {
  return (on_earth_ ? great_circle_km : straight_distance)(places_[one], places_[other]);
}

}  // namespace lockstep::detail
