#pragma once

#include <cmath>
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

/// Whether coordinates that are not called longitude and latitude may be those all the same.
class DegreeDoubt {
 public:
  static constexpr const char* on_earth =
      "--set lengths_from=great-circle takes x as the longitude and y as the latitude";
  static constexpr const char* in_plane = "--set lengths_from=euclidean measures in a plane";

  void see(double x, double y) {
    fit_ = fit_ && std::abs(x) <= 180 && std::abs(y) <= 90;
    have_fraction_ = have_fraction_ || x != std::floor(x) || y != std::floor(y);
    // Nearer the equator, the readings agree to 2%.
    leave_tropics_ = leave_tropics_ || std::abs(y) > 10;
  }
  bool exists() const { return fit_ && have_fraction_ && leave_tropics_; }

 private:
  bool fit_ = true;
  bool have_fraction_ = false;
  bool leave_tropics_ = false;
};

/// Whether the vertices have places or the edges numbers, either of which could give lengths.
bool has_measures(VertexId vertices, const Attributes& attributes);

/// The attributes of a graph that say which of its vertices' attributes are the coordinates.
inline constexpr std::string_view x_key_attribute = "x_key";
inline constexpr std::string_view y_key_attribute = "y_key";

}  // namespace detail

}  // namespace lockstep
