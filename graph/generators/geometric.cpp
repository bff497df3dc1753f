// The random geometric graph: n uniform points in the unit square, joined when within a radius.
// The square is cut into strips at least a radius high. IDs go strip by strip and left to right,
// so close IDs are close points, and a share needs only its own strips and the next.
#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>

#include "lockstep/graph/generators/family.hpp"
#include "lockstep/support/random.hpp"

namespace lockstep::detail {
namespace {

struct Point {
  double x = 0;
  double y = 0;
  friend bool operator<(Point a, Point b) { return a.x < b.x || (a.x == b.x && a.y < b.y); }
};

std::uint64_t count_heads(std::uint64_t tosses, RandomStream random) {
  std::uint64_t heads = 0;
  for (; tosses >= 64; tosses -= 64) heads += std::popcount(random.bits());
  return heads + std::popcount(random.bits() & ((std::uint64_t{1} << tosses) - 1));
}

class GeometricGraph {
 public:
  GeometricGraph(std::uint64_t vertices, double radius, std::uint64_t seed)
      : vertices_(vertices), radius_(radius), seed_(seed) {
    while (2 * radius * static_cast<double>(strips_) <= 1 && strips_ * strips_ < vertices)
      strips_ *= 2;
  }

  void operator()(Share share, EdgeOutput& output) const {
    const std::vector<std::uint64_t> first = first_vertices();
    const std::uint64_t begin = share.begin(vertices_);
    const std::uint64_t end = share.end(vertices_);
    std::size_t strip = std::upper_bound(first.begin(), first.end(), begin) - first.begin() - 1;
    for (std::vector<Point> here = points(strip, first); first[strip] < end; ++strip) {
      std::vector<Point> above = points(strip + 1, first);
      std::size_t window = 0;
      for (std::uint64_t vertex = std::max(begin, first[strip]);
           vertex < std::min(end, first[strip + 1]); ++vertex) {
        const std::size_t place = vertex - first[strip];
        const Point point = here[place];
        const auto join_close = [&](const std::vector<Point>& others, std::size_t other,
                                    std::uint64_t first_id) {
          for (; other < others.size() && others[other].x - point.x <= radius_; ++other) {
            const double dx = others[other].x - point.x;
            const double dy = others[other].y - point.y;
            if (dx * dx + dy * dy <= radius_ * radius_) output(vertex, first_id + other);
          }
        };
        while (window < above.size() && point.x - above[window].x > radius_) ++window;
        join_close(here, place + 1, first[strip]);
        join_close(above, window, first[strip + 1]);
      }
      here = std::move(above);
    }
  }

  Coordinates places() const {
    const std::vector<std::uint64_t> first = first_vertices();
    Coordinates all;
    for (std::size_t strip = 0; strip < strips_; ++strip) {
      for (const Point point : points(strip, first))
        all.points.emplace_back(Coordinates::Point{point.x, point.y});
    }
    return all;
  }

 private:
  /// The first ID of each strip, and then n. A fair coin sends each point to one half or the other.
  std::vector<std::uint64_t> first_vertices() const {
    std::vector<std::uint64_t> first(strips_ + 1);
    first.back() = vertices_;
    for (std::size_t span = strips_; span > 1; span /= 2) {
      for (std::size_t low = 0; low < strips_; low += span) {
        first[low + span / 2] =
            first[low] + count_heads(first[low + span] - first[low],
                                     RandomStream(seed_, "rgg strips", low, span));
      }
    }
    return first;
  }

  std::vector<Point> points(std::size_t strip, const std::vector<std::uint64_t>& first) const {
    if (strip >= strips_) return {};
    RandomStream random(seed_, "rgg points", strip);
    std::vector<Point> points(first[strip + 1] - first[strip]);
    for (Point& point : points) {
      point.x = random.uniform();
      point.y = (static_cast<double>(strip) + random.uniform()) / static_cast<double>(strips_);
    }
    std::sort(points.begin(), points.end());
    return points;
  }

  std::uint64_t vertices_;
  double radius_;
  std::uint64_t seed_;
  std::size_t strips_ = 1;
};

}  // namespace

Coordinates random_points(std::uint64_t count, std::uint64_t seed) {
  return GeometricGraph(count, 0, seed).places();
}

Blueprint geometric_graph(const Parameters& parameters) {
  const std::uint64_t vertices = parameters.vertices();
  if (parameters.has("degree") && parameters.has("radius"))
    parameters.fail("give degree or radius, not both");
  const auto n = static_cast<double>(vertices);
  // IEEE 754 fixes the result of sqrt to the last bit.
  const double radius = parameters.has("radius")
                            ? parameters.real("radius", 0, 2)
                            : std::sqrt(parameters.real("degree", 0, 1e9) / (std::numbers::pi * n));
  // The chance that two points of the unit square are this near; beyond 1 it only grows.
  const double r = std::min(radius, 1.0);
  const double near = r * r * (std::numbers::pi - 8 * r / 3 + r * r / 2);
  const GeometricGraph graph(vertices, radius, parameters.seed());
  return {.vertices = vertices, .edges = near * n * (n - 1) / 2, .emit = graph, .places = [graph] {
            return graph.places();
          }};
}

}  // namespace lockstep::detail
