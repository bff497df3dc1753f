// The distance functions of TSPLIB 95 (Reinelt), which all give whole numbers.
#pragma once

#include <cstddef>
#include <string_view>

#include "lockstep/graph/io/points/places.hpp"

namespace lockstep::detail {

struct TsplibMetric {
  /// Its EDGE_WEIGHT_TYPE, in lower case.
  std::string_view name;
  std::size_t dimensions;
  double (*distance)(const Place&, const Place&);
};

/// Null if no function of coordinates has this name.
const TsplibMetric* find_tsplib_metric(std::string_view name);

/// GEO writes degrees and minutes as DDD.MM.
double geo_degrees(double degrees_and_minutes);

}  // namespace lockstep::detail
