#include "lockstep/graph/io/points/tsplib_metric.hpp"

#include <algorithm>
#include <cmath>

namespace lockstep::detail {
namespace {

double nearest_whole(double value) { return std::floor(value + 0.5); }

Place gaps(const Place& one, const Place& other) {
  return {std::abs(one[0] - other[0]), std::abs(one[1] - other[1]), std::abs(one[2] - other[2])};
}

double rounded(const Place& one, const Place& other) {
  return nearest_whole(straight_distance(one, other));
}

double rounded_up(const Place& one, const Place& other) {
  return std::ceil(straight_distance(one, other));
}

double manhattan(const Place& one, const Place& other) {
  const auto [x, y, z] = gaps(one, other);
  return nearest_whole(x + y + z);
}

double maximum(const Place& one, const Place& other) {
  return nearest_whole(std::ranges::max(gaps(one, other)));
}

double pseudo_euclidean(const Place& one, const Place& other) {
  const auto [x, y, z] = gaps(one, other);
  return std::ceil(std::sqrt((x * x + y * y) / 10));
}

/// The published tour lengths need these very constants.
double geographical(const Place& one, const Place& other) {
  // NOLINTNEXTLINE(modernize-use-std-numbers)
  const auto radians = [](double value) { return 3.141592 * geo_degrees(value) / 180; };
  const double q1 = std::cos(radians(one[1]) - radians(other[1]));
  const double q2 = std::cos(radians(one[0]) - radians(other[0]));
  const double q3 = std::cos(radians(one[0]) + radians(other[0]));
  const double cosine = std::clamp(0.5 * ((1 + q1) * q2 - (1 - q1) * q3), -1.0, 1.0);
  return std::floor(6378.388 * std::acos(cosine) + 1);
}

constexpr TsplibMetric metrics[] = {
    {"euc_2d", 2, rounded},   {"euc_3d", 3, rounded},       {"ceil_2d", 2, rounded_up},
    {"man_2d", 2, manhattan}, {"man_3d", 3, manhattan},     {"max_2d", 2, maximum},
    {"max_3d", 3, maximum},   {"att", 2, pseudo_euclidean}, {"geo", 2, geographical}};

}  // namespace

const TsplibMetric* find_tsplib_metric(std::string_view name) {
  const TsplibMetric* found = std::ranges::find(metrics, name, &TsplibMetric::name);
  return found == std::end(metrics) ? nullptr : found;
}

double geo_degrees(double degrees_and_minutes) {
  const double degrees = std::trunc(degrees_and_minutes);
  return degrees + 5 * (degrees_and_minutes - degrees) / 3;
}

}  // namespace lockstep::detail
