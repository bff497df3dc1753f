// Where vertices are, and how far apart.
#pragma once

#include <array>
#include <vector>

#include "lockstep/graph/io/attributes.hpp"
#include "lockstep/graph/io/source.hpp"
#include "lockstep/graph/io/vertex_names.hpp"
#include "lockstep/graph/pair_lengths.hpp"

namespace lockstep::detail {

using Place = std::array<double, 3>;

double straight_distance(const Place& one, const Place& other);

/// On the sphere of radius 1, where the nearer in space is the nearer on the surface.
Place on_unit_sphere(double longitude_degrees, double latitude_degrees);

/// Between places on that sphere.
double great_circle_km(const Place& one, const Place& other);

PairLengths pair_lengths_of(const PointSet& points);

/// Great circles for longitudes and latitudes, and otherwise straight lines. Throws InputError if
/// the coordinates may be either.
LengthsFrom natural_measure(VertexId vertices, const Attributes& attributes);

class Places {
 public:
  /// By `source.lengths_from`. Throws InputError if the coordinates do not suit it. A vertex
  /// without any is put at the origin.
  Places(const GraphSource& source, const VertexNames& names, const Attributes& attributes);

  const std::vector<Place>& by_vertex() const { return places_; }
  PointSet as_point_set() const { return {on_earth_ ? "great-circle" : "euclidean", places_}; }
  /// In the coordinates' unit, or in kilometres along a great circle.
  double distance(VertexId one, VertexId other) const;
  /// Whether longitudes and latitudes are measured as if the Earth were flat.
  bool flattens_degrees() const { return flattens_degrees_; }

 private:
  std::vector<Place> places_;
  bool on_earth_;
  bool flattens_degrees_ = false;
};

}  // namespace lockstep::detail
