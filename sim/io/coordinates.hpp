#pragma once

#include <optional>
#include <vector>

#include "lockstep/sim/io/attributes.hpp"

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

/// From longitude and latitude, x and y, GML's graphics, or a position such as "1.5,2". Nothing
/// if there are none, or if they put all vertices in one place, as some writers do by default.
std::optional<Coordinates> vertex_coordinates(VertexId vertices, const Attributes& attributes);

/// The attributes x and y, or longitude and latitude, of a graph that has no file to give them.
Attributes coordinate_attributes(const Coordinates& coordinates);

namespace detail {

/// The names of a pair of coordinates.
struct Axes {
  std::string_view x;
  std::string_view y;
  bool in_degrees = false;
};

/// The likelier first.
inline constexpr Axes known_axes[] = {{"longitude", "latitude", true},
                                      {"lon", "lat", true},
                                      {"lng", "lat", true},
                                      {"long", "lat", true},
                                      {"x", "y"},
                                      {"graphics.x", "graphics.y"},
                                      {"graphics.center.x", "graphics.center.y"},
                                      {"position.x", "position.y"}};

}  // namespace detail

}  // namespace lockstep
