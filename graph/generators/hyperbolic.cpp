// The random hyperbolic graph of Krioukov et al.: n points in a disk of radius R, joined when
// within R of each other. Angles are uniform, and radii have the density sinh(alpha r), which gives
// the degrees a power law of exponent 2 alpha + 1. IDs follow the angles.
//
// The disk is cut into rings. A point looks for its neighbours further out, and in each ring only
// within the angle that it would reach at the ring's inner rim.
#include <algorithm>
#include <cmath>
#include <numbers>

#include "lockstep/graph/generators/family.hpp"
#include "lockstep/support/portable_math.hpp"
#include "lockstep/support/random.hpp"

namespace lockstep::detail {
namespace {

/// For x from 0 to 1, with the same bits on every machine.
double portable_asin(double x) {
  // Each step halves the angle whose tangent this is.
  double tangent = x / (1 + std::sqrt(1 - x * x));
  double angles = 2;
  for (; tangent > 0.05; angles *= 2) tangent /= 1 + std::sqrt(1 + tangent * tangent);
  double series = 0;
  for (int odd = 11; odd >= 1; odd -= 2) series = 1.0 / odd - series * tangent * tangent;
  return angles * tangent * series;
}

/// A radius r is held as e^r, from which its sinh and cosh follow by division.
class Disk {
 public:
  Disk(double radius, double alpha) : radius_(radius), alpha_(alpha), rim_(portable_exp(radius)) {}

  /// The one in which two points are joined with this probability.
  static Disk with_density(double density, double alpha) {
    double low = 0.01;
    double high = 100;
    for (int halving = 0; halving < 20; ++halving) {
      const double middle = (low + high) / 2;
      (Disk(middle, alpha).density() > density ? low : high) = middle;
    }
    return {low, alpha};
  }

  /// The radius within which this share of the points lie.
  double quantile(double share) const {
    const double excess = share * cosh_less_one(portable_exp(alpha_ * radius_));
    return portable_exp(portable_log(1 + excess + std::sqrt(excess) * std::sqrt(excess + 2)) /
                        alpha_);
  }

  /// The share of a whole turn by which points at these radii may differ, and still be joined.
  double reach(double one, double other) const {
    const double room = 2 * (cosh_less_one(rim_) - cosh_less_one(one / other));
    const double most = (one - 1 / one) * (other - 1 / other);
    if (room >= most) return 0.5;
    return portable_asin(std::sqrt(std::max(room, 0.0) / most)) / std::numbers::pi;
  }

 private:
  static double cosh_less_one(double power) { return (power - 1) * (1 - 1 / power) / 2; }

  double density() const {
    constexpr int slices = 160;
    std::vector<double> radii;
    std::vector<double> shares;
    const auto area_within = [&](int slice) {
      return cosh_less_one(portable_exp(alpha_ * radius_ * slice / slices));
    };
    for (int slice = 0; slice < slices; ++slice) {
      radii.push_back(portable_exp(radius_ * (slice + 0.5) / slices));
      shares.push_back((area_within(slice + 1) - area_within(slice)) / area_within(slices));
    }
    double joined = 0;
    for (int one = 0; one < slices; ++one) {
      for (int other = 0; other <= one; ++other) {
        joined +=
            (other < one ? 4 : 2) * shares[one] * shares[other] * reach(radii[one], radii[other]);
      }
    }
    return joined;
  }

  double radius_;
  double alpha_;
  double rim_;
};

struct PolarPoint {
  /// As a share of a whole turn.
  double angle;
  double radius;
  std::uint64_t vertex;
};

std::vector<PolarPoint> polar_points(std::uint64_t count, const Disk& disk, std::uint64_t seed) {
  RandomStream random(seed, "hyperbolic points");
  std::vector<PolarPoint> points(count);
  for (PolarPoint& point : points) point = {random.uniform(), disk.quantile(random.uniform()), 0};
  std::ranges::stable_sort(points, {}, &PolarPoint::angle);
  for (std::uint64_t vertex = 0; vertex < count; ++vertex) points[vertex].vertex = vertex;
  return points;
}

void join_in_ring(const Disk& disk, const PolarPoint& point, double inner_rim,
                  const std::vector<PolarPoint>& ring, EdgeOutput& output) {
  const double window = disk.reach(point.radius, std::max(point.radius, inner_rim));
  const double from = point.angle - window;
  const std::size_t first =
      std::ranges::lower_bound(ring, from < 0 ? from + 1 : from, {}, &PolarPoint::angle) -
      ring.begin();
  for (std::size_t step = 0; step < ring.size(); ++step) {
    const PolarPoint& other = ring[(first + step) % ring.size()];
    const double apart = std::abs(other.angle - point.angle);
    const double angle = std::min(apart, 1 - apart);
    if (angle > window) return;
    if (std::tie(other.radius, other.vertex) > std::tie(point.radius, point.vertex) &&
        angle <= disk.reach(point.radius, other.radius))
      output(point.vertex, other.vertex);
  }
}

}  // namespace

Blueprint hyperbolic_graph(const Parameters& parameters) {
  const std::uint64_t vertices = parameters.integer("n", 2, 200'000'000);
  const auto n = static_cast<double>(vertices);
  // However small the disk is, not many more than half of all pairs are joined.
  const double degree = parameters.real("degree", 0.01, (n - 1) / 2);
  const double alpha = (parameters.real("exponent", 2, 10, 3) - 1) / 2;
  const std::uint64_t seed = parameters.seed();
  const auto emit = [=](Share share, EdgeOutput& output) {
    const Disk disk = Disk::with_density(degree / (n - 1), alpha);
    const std::vector<PolarPoint> points = polar_points(vertices, disk, seed);
    // Ring k has the radii from 2^k up.
    std::vector<std::vector<PolarPoint>> rings;
    const auto ring_of = [](const PolarPoint& point) -> std::size_t {
      return std::max(0, std::ilogb(point.radius));
    };
    for (const PolarPoint& point : points) {
      rings.resize(std::max(rings.size(), ring_of(point) + 1));
      rings[ring_of(point)].push_back(point);
    }
    const std::uint64_t end = share.end(vertices);
    for (std::uint64_t vertex = share.begin(vertices); vertex < end; ++vertex) {
      for (std::size_t ring = ring_of(points[vertex]); ring < rings.size(); ++ring) {
        join_in_ring(disk, points[vertex], std::ldexp(1.0, static_cast<int>(ring)), rings[ring],
                     output);
      }
    }
  };
  return {vertices, degree * n / 2, emit};
}

}  // namespace lockstep::detail
