#pragma once

#include <optional>
#include <vector>

#include "lockstep/graph/io/attributes.hpp"

namespace lockstep {

struct Coordinates {
  struct Point {
    double x = 0;
    double y = 0;
    friend bool operator==(const Point&, const Point&) = default;
  };

  std::vector<std::optional<Point>> points;  ///< By vertex. Real files leave some out.
  bool geographic = false;                   ///< If so, x is the longitude and y the latitude.
};

/// From attributes named as coordinates are, or a position such as "1.5,2". Nothing
/// if there are none, or if they put all vertices in one place, as some writers do by default.
std::optional<Coordinates> vertex_coordinates(VertexId vertices, const Attributes& attributes);

/// The attributes x and y, or longitude and latitude, of a graph that has no file to give them.
Attributes coordinate_attributes(const Coordinates& coordinates);

namespace detail {

/// Whether the vertices have places or the edges numbers, either of which could give lengths.
bool has_measures(VertexId vertices, const Attributes& attributes);

/// The attributes of a graph that say which of its vertices' attributes are the coordinates.
inline constexpr std::string_view x_key_attribute = "x_key";
inline constexpr std::string_view y_key_attribute = "y_key";

}  // namespace detail

}  // namespace lockstep
